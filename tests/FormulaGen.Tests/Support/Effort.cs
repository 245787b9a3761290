namespace FormulaGen.Tests.Support;

/// <summary>
/// How long the random tests run. By default they are brief, so that a first run of all tests is quick.
/// </summary>
internal static class Effort
{
    /// <summary>Whether FORMULAGEN_THOROUGH is set, as it is by .ci/run.</summary>
    public static bool IsThorough { get; } =
        !string.IsNullOrEmpty(Environment.GetEnvironmentVariable("FORMULAGEN_THOROUGH"));

    public static int Size(int quick, int thorough) => IsThorough ? thorough : quick;

    /// <summary>FORMULAGEN_FUZZ_BATCHES asks for any number of batches instead.</summary>
    public static int Batches(int thorough = 1) =>
        int.TryParse(Environment.GetEnvironmentVariable("FORMULAGEN_FUZZ_BATCHES"), out var given)
            ? given
            : Size(1, thorough);
}
