using FormulaGen.Compiler.Solving;

namespace FormulaGen.Compiler.Emit.Scalar;

/// <summary>Writes the scalar methods behind a formula's solves, each once, as other code comes to call them.</summary>
internal sealed class SolverMethods(string owner, CancellationToken cancellation)
{
    private readonly Dictionary<object, string> _numbers = [];
    private readonly Queue<Action<CodeWriter>> _pending = new();

    /// <summary>The call for a solve or iterate node, given the text of its operands.</summary>
    public string Call(Node node, IReadOnlyList<string> operands) =>
        node.Payload is Iteration iteration
            ? Unless(
                operands[Iteration.Needed],
                operands[Iteration.Estimate],
                $"{owner}.Solve{Number(iteration, WriteLoop)}({CSharp.List(operands.Skip(Iteration.Estimate))})"
            )
            : Root(node.Equation, operands);

    /// <summary>The call of the safeguarded solver that ends an iteration, given the text of its inputs.</summary>
    public string Fallback(Iteration iteration, IReadOnlyList<string> inputs) =>
        Root(
            iteration.Equation,
            [.. iteration.SolveOperands.Select(operand => operand.IsInput ? inputs[operand.Index] : CSharp.Number(operand.Value))]
        );

    public void WritePending(CodeWriter code)
    {
        while (_pending.Count > 0)
        {
            _pending.Dequeue()(code.Gap());
        }
    }

    /// <summary>The names of an iteration's inputs.</summary>
    public static string[] InputNames(Iteration iteration) =>
        ["pending", "x", "backup", .. Captures(iteration.Inputs - Iteration.FirstInvariant)];

    private static string Unless(string needed, string estimate, string loop) =>
        needed == "true" ? loop : $"({needed} ? {loop} : {estimate})";

    private static string[] Captures(int count) => [.. Enumerable.Range(1, count).Select(index => "p" + Numbers.Whole(index))];

    private static string Doubles(IEnumerable<string> names) => CSharp.List(names.Select(name => "double " + name));

    private string Root(Equation equation, IReadOnlyList<string> operands) =>
        $"{owner}.Root{Number(equation, WriteRoot)}({CSharp.List(operands)})";

    private string Number<T>(T subject, Action<CodeWriter, T, string> write)
        where T : notnull
    {
        if (!_numbers.TryGetValue(subject, out var number))
        {
            _numbers[subject] = number = Numbers.Whole(_numbers.Keys.OfType<T>().Count() + 1);
            _pending.Enqueue(code => write(code, subject, number));
        }

        return number;
    }

    private void WriteLoop(CodeWriter code, Iteration iteration, string number)
    {
        var inputs = InputNames(iteration);
        var names = new NameScope([.. inputs, "pass", owner]);
        code.Line("// Halley's method, until a step is provably the last. The safeguarded solver takes what it leaves.")
            .Line(CSharp.Optimize)
            .Open($"internal static double Solve{number}({Doubles(inputs.Skip(Iteration.Estimate))})")
            .Open($"for (int pass = 0; pass < {Numbers.Whole(Iteration.MaxSteps)} && !(double.IsNaN(x) && double.IsNaN(backup)); pass++)");
        var results = ScalarBody.Write(
            code,
            iteration.Graph,
            [iteration.Converged, iteration.Next, iteration.NextBackup],
            inputs,
            names,
            Dialect.Scalar,
            this
        );
        if (!iteration.Converged.IsConstant)
        {
            code.If(results[0], $"return {results[1]};").Gap();
        }

        code.Line($"(x, backup) = ({results[1]}, {results[2]});").Close().Gap().Line($"return {Fallback(iteration, inputs)};").Close();
    }

    private void WriteRoot(CodeWriter code, Equation equation, string number)
    {
        var captures = Captures(equation.Captures);
        var hopeless = Walk.Order([equation.Residual], node =>
                node.Op is Op.Select or Op.Solve || (node.Op == Op.Call && node.Operands.Count > 1)
            )
            .Where(node => node.IsInput && node.Index > 0)
            .Select(node => $"double.IsNaN({captures[node.Index - 1]})")
            .ToList();
        var find = $"FG::RootFinder.Find(new Equation{number}({CSharp.List(captures)}), start, low, high)";
        code.Line(CSharp.Separate)
            .Line($"internal static double Root{number}({Doubles(["start", "low", "high", .. captures])}) =>")
            .Indented(hopeless.Count == 0 ? find + ";" : $"{string.Join(" || ", hopeless)} ? double.NaN : {find};")
            .Gap()
            .Open($"private readonly struct Equation{number} : FG::IEquation");
        if (captures.Length > 0)
        {
            code.Line($"private readonly double {CSharp.List(captures)};").Gap().Open($"internal Equation{number}({Doubles(captures)})");
            Array.ForEach(captures, capture => code.Line($"this.{capture} = {capture};"));
            code.Close().Gap();
        }

        var graph = new Graph(cancellation: cancellation);
        var probe = RoundingNoise.Probe(graph, equation);
        Node[] named = [graph.Name(probe[0], "residual"), graph.Name(probe[1], "slope"), graph.Name(probe[2], "noise")];
        code.Open("public FG::Residual At(double x)");
        var results = ScalarBody.Write(
            code,
            graph,
            named,
            ["x", .. captures],
            new NameScope(["x", owner, .. captures]),
            Dialect.Exact,
            this
        );
        code.Line($"return new FG::Residual({CSharp.List(results)});").Close().Close();
    }
}
