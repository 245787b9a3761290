using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>Finds the inputs that an expression needs: those whose NaN makes it NaN, whatever the others are.</summary>
public static class NaNFlow
{
    private const int MostInputs = 64;
    private const int MostBranches = 32;

    /// <summary>A bit for each needed parameter, among the first so many.</summary>
    public static long NeededBy(Node value, int inputs = MostInputs) => Follow(value, index => BitOf(index, inputs));

    /// <summary>
    /// A bit for each input that is needed in every branch that has a test. So if such an input is NaN, and fast code
    /// is not sure of the value, the value is NaN.
    /// </summary>
    /// <param name="value">The value.</param>
    /// <param name="sure">Its tests, each implied by the conditions of its branch.</param>
    /// <param name="inputs">How many parameters are inputs.</param>
    public static long NeededWhereTested(Node value, Node sure, int inputs)
    {
        var bits = -1L;
        List<(Node Tests, Node[] Conditions)> branches = [(sure, [])];
        for (var next = 0; next < branches.Count && bits != 0; next++)
        {
            var conditions = branches[next].Conditions;
            var tests = Walk.Conjuncts(branches[next].Tests).ToLookup(test => test.Op == Op.Implies);
            branches.AddRange(tests[true].Select(test => (test[1], conditions.Append(test[0]).ToArray())));
            bits &= tests[false].Any() ? Follow(value, index => BitOf(index, inputs), conditions) : -1;
            bits = branches.Count > MostBranches ? 0 : bits;
        }

        return bits;
    }

    /// <summary>The positions of the needed captures among the operands of a solve.</summary>
    public static IEnumerable<int> NeededBy(Equation equation)
    {
        var needed = NeededBy(equation.Residual);
        return Enumerable
            .Range(1, Math.Min(equation.Captures, MostInputs - 1))
            .Where(index => ((needed >> index) & 1) != 0)
            .Select(index => Equation.FirstCapture + index - 1);
    }

    private static long BitOf(int index, int inputs) =>
        index >= 0 && index < Math.Min(inputs, MostInputs) ? 1L << index : 0;

    // The conditions are known to hold.
    private static long Follow(Node root, Func<int, long> ofParameter, params Node[] conditions) =>
        Walk.Map<Effect>([root], (node, x) => node.IsInput ? new(ofParameter(node.Index))
            : conditions.Contains(node) ? new(0, True: -1)
            : Array.Exists(conditions, known => known.Op == Op.Not && known[0] == node) ? new(0, False: -1)
            : Of(node, x))[0].NaN;

    private static Effect Of(Node node, Effect[] x) =>
        node.Op switch
        {
            Op.Add or Op.Subtract or Op.Multiply or Op.Divide or Op.Negate or Op.Fma => new(Any(x)),
            Op.Less or Op.LessOrEqual or Op.Equal => new(0, False: Any(x)),
            Op.Not => new(0, x[0].False, x[0].True),
            Op.And => new(0, x[0].True & x[1].True, x[0].False | x[1].False),
            Op.Or => new(0, x[0].True | x[1].True, x[0].False & x[1].False),
            Op.Select => new((x[1].NaN | x[0].False) & (x[2].NaN | x[0].True)),
            Op.Call => new(OfCall(node, x)),
            Op.Solve or Op.Root => new(OfRoutine(node, x.Skip(node.FirstCapture).ToList(), node.Routine.Variables)),
            Op.Slope when node.Payload is Routine => new(OfRoutine(node, x.Skip(2).ToList(), 0)),
            _ => default,
        };

    private static long OfCall(Node call, Effect[] x) =>
        call.Function! switch
        {
            { IsLookup: true } or { Operation: default(Operation) } => 0,

            // NaN^0 and 1^NaN are 1, infinity wins in hypot, and copysign takes only a sign.
            { Operation: Operation.Pow } => call.Operands.Any(operand => operand.IsConstant) ? Any(x) : 0,
            { Operation: Operation.Hypot } => 0,
            { Operation: Operation.CopySign or Operation.AtLeast } => x[0].NaN,
            _ => Any(x),
        };

    // Recursion is safe here, since solves and derivatives nest only a few deep.
    private static long OfRoutine(Node node, List<Effect> arguments, int first) =>
        node.Routine.Results.Aggregate(0L, (bits, result) =>
            bits | Follow(result, index => index < first ? 0 : arguments[index - first].NaN)
        );

    private static long Any(Effect[] operands) => operands.Aggregate(0L, (bits, operand) => bits | operand.NaN);

    /// <summary>The inputs, each a bit, whose NaN makes a number NaN, or makes a condition true or false.</summary>
    private readonly record struct Effect(long NaN, long True = 0, long False = 0);
}
