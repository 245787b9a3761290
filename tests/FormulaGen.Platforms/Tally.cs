namespace FormulaGen.Platforms;

/// <summary>Counts comparisons, and prints those that fail.</summary>
internal sealed class Tally
{
    public int Checks { get; private set; }

    public int Failures { get; private set; }

    public void Near(double expected, double actual, double tolerance, string what)
    {
        Checks++;
        if (!expected.Equals(actual) && !(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected)))
        {
            Failures++;
            Console.WriteLine($"{what}: {actual:R}, not {expected:R}");
        }
    }
}
