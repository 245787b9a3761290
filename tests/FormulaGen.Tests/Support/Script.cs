using System.Reflection;

namespace FormulaGen.Tests.Support;

/// <summary>
/// Builds a user's program and runs some statements in it. They can call the generated members by name, and state what
/// they expect with Near, Same and Throws.
/// </summary>
internal static class Script
{
    private const string Checks = """
        static void Near(double expected, double actual, double tolerance = 1e-13,
            [System.Runtime.CompilerServices.CallerArgumentExpression("actual")] string what = "")
        {
            if (!expected.Equals(actual) && !(Math.Abs(actual - expected) <= tolerance * Math.Abs(expected)))
                throw new InvalidOperationException($"{what} is {actual:R}, not {expected:R}");
        }
        static void Same<T>(T expected, T actual, [System.Runtime.CompilerServices.CallerArgumentExpression("actual")]
            string what = "")
        {
            if (!Equals(expected, actual)) throw new InvalidOperationException($"{what} is {actual}, not {expected}");
        }
        static void Throws<T>(Action action) where T : Exception
        {
            try { action(); } catch (T) { return; }
            throw new InvalidOperationException("Nothing threw " + typeof(T).Name);
        }
        static double[] Ramp(int count, double from, double to) => [.. Enumerable.Range(0, count).Select(k =>
            from + (to - from) * k / count)];
        """;

    public static void Run(string types, string statements, params string[] files) =>
        Run(Build.Of(Program(types, statements), files));

    public static string Program(string types, string statements) =>
        $"using System.Linq;\n{types}\npublic static class Script "
        + $"{{\n{Checks}\npublic static void Run() {{\n{statements}\n}} }}";

    public static void Run(Build build) =>
        build.Load("Script").GetMethod("Run").Invoke(null, BindingFlags.DoNotWrapExceptions, null, [], null);
}
