namespace FormulaGen.Runtime;

/// <summary>Doubles, System.Math and the safeguarded solver.</summary>
internal struct LiteralArithmetic : IArithmetic<double>
{
    /// <summary>How many operands of a solve come before its captures: the start and the two bounds.</summary>
    public const int FirstCapture = 3;

    private LastSystem _last;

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

    public readonly double Constant(double value) => value;

    public readonly bool IsTrue(in double condition) => condition != 0;

    public readonly bool KeepsLooping() => true;

    public readonly double ValueOf(in double constant) => constant;

    public readonly double Apply(Operation operation, in double a, in double b) => LiteralMath.Apply(operation, a, b);

    public readonly unsafe double Solve(Tape equation, ReadOnlySpan<double> operands, ReadOnlySpan<bool> needed)
    {
        for (var k = 0; k < operands.Length; k++)
        {
            if (needed[k] && double.IsNaN(operands[k]))
            {
                return double.NaN;
            }
        }

        // Fast code has failed at an outermost solve, so a missing root is likely. Within a search it is not.
        if (
            !NestedWork.IsUnderWay
            && RootExclusion.HasNoRoot(equation, operands[1], operands[2], operands.Slice(FirstCapture))
        )
        {
            return double.NaN;
        }

        var count = operands.Length - FirstCapture + 1;
        var inputs = stackalloc double[count];
        operands.Slice(FirstCapture).CopyTo(new Span<double>(inputs + 1, count - 1));
        return RootFinder.Find(new TapedEquation(equation, inputs, count), operands[0], operands[1], operands[2]);
    }

    /// <summary>Finds every unknown of a system, or makes each NaN.</summary>
    public static unsafe void Solve(Tape system, ReadOnlySpan<double> operands, Span<double> root)
    {
        var count = operands.Length - (2 * root.Length);
        var inputs = stackalloc double[count];
        operands.Slice(2 * root.Length).CopyTo(new Span<double>(inputs, count));
        SystemSearch<TapedSystem>.Find(new(system, inputs, count), operands, root);
    }

    public double Root(Tape system, ReadOnlySpan<double> operands, int unknowns, int which)
    {
        Span<double> root = stackalloc double[unknowns];
        if (!_last.TryRecall(system, operands, root))
        {
            Solve(system, operands, root);
            _last.Remember(system, operands, root);
        }

        return root[which];
    }

    public readonly double Slope(Tape function, ReadOnlySpan<double> operands) =>
        operands[0] != 0 && Doubles.IsFinite(operands[1])
            ? operands[1]
            : LimitSlope.Find(function, operands.Slice(2), 0, default);

    public readonly double LookUp(Operation operation, in double x, ReadOnlySpan<double> column) =>
        PackedNumbers.Apply(operation, column, x);

    private readonly unsafe struct TapedSystem(Tape routine, double* inputs, int count) : ISystem
    {
        public void At(ReadOnlySpan<double> x, Span<double> results)
        {
            x.CopyTo(new Span<double>(inputs, count));
            Run(routine, new ReadOnlySpan<double>(inputs, count), results);
        }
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
