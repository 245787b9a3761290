namespace FormulaGen.Runtime;

/// <summary>Doubles, System.Math and the safeguarded solver.</summary>
internal readonly struct LiteralArithmetic : IArithmetic<double>
{
    /// <summary>How many operands of a solve come before its captures: the start and the two bounds.</summary>
    public const int FirstCapture = 3;

    public static void Run(
        Tape routine,
        ReadOnlySpan<double> inputs,
        Span<double> results,
        ReadOnlySpan<double> state = default
    )
    {
        LiteralArithmetic arithmetic = default;
        Machine<double, LiteralArithmetic>.Run(ref arithmetic, routine, inputs, results, state);
    }

    public double Constant(double value) => value;

    public bool IsTrue(in double condition) => condition != 0;

    public double ValueOf(in double constant) => constant;

    public double Apply(Operation operation, in double a, in double b) => LiteralMath.Apply(operation, a, b);

    public unsafe double Solve(Tape equation, ReadOnlySpan<double> operands, ReadOnlySpan<bool> needed)
    {
        for (var k = 0; k < operands.Length; k++)
        {
            if (needed[k] && double.IsNaN(operands[k]))
            {
                return double.NaN;
            }
        }

        var count = operands.Length - FirstCapture + 1;
        var inputs = stackalloc double[count];
        operands.Slice(FirstCapture).CopyTo(new Span<double>(inputs + 1, count - 1));
        return RootFinder.Find(new TapedEquation(equation, inputs, count), operands[0], operands[1], operands[2]);
    }

    private readonly unsafe struct TapedEquation(Tape routine, double* inputs, int count) : IEquation
    {
        public Residual At(double x)
        {
            Span<double> results = stackalloc double[3];
            inputs[0] = x;
            Run(routine, new ReadOnlySpan<double>(inputs, count), results);
            return new Residual(results[0], results[1], results[2]);
        }
    }
}
