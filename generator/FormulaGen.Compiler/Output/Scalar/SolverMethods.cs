using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>Writes the scalar loops behind a formula's solves, each once, as other code comes to call them.</summary>
internal sealed class SolverMethods(string owner)
{
    private const int LargestInlined = 40;

    private readonly List<Repetition> _repetitions = [];

    /// <summary>The call for an iterate node, given the text of its operands.</summary>
    public string Call(Node node, IReadOnlyList<string> operands)
    {
        var repetition = (Repetition)node.Payload!;
        _repetitions.AddRange(_repetitions.Contains(repetition) ? [] : [repetition]);
        var arguments = operands
            .Skip(Repetition.Estimate)
            .Select(operand => repetition is Guess ? $"FG::Floats.Narrow({operand})" : operand);
        var loop = $"{owner}.{NameOf(repetition)}({CSharp.List(arguments)})";
        return node[Repetition.Needed].Is(1)
            ? loop
            : $"({operands[Repetition.Needed]} ? {loop} : {operands[Repetition.Estimate]})";
    }

    // A loop can call others, which then join the list.
    public void WriteAll(CodeWriter code)
    {
        for (var index = 0; index < _repetitions.Count; index++)
        {
            if (_repetitions[index] is Guess guess)
            {
                Write(code.Gap(), guess);
            }
            else
            {
                Write(code.Gap(), (Iteration)_repetitions[index]);
            }
        }
    }

    private string NameOf(Repetition repetition) =>
        (repetition is Guess ? "Guess" : "Solve") + Numbers.Whole(_repetitions.IndexOf(repetition) + 1);

    private void Write(CodeWriter code, Guess guess)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. guess.Names.Select(names.Take)];
        var (x, pass) = (inputs[Repetition.Estimate], names.Take("pass"));
        var parameters = inputs.Skip(Repetition.Estimate).Select(input => "float " + input);
        code.Line($"// Takes {guess.Unknown} to about six digits, with the bits that the span members get.")
            .Line(Walk.Order([guess.Next]).Count <= LargestInlined ? CSharp.Inline : CSharp.Optimize)
            .Open($"internal static double {NameOf(guess)}({CSharp.List(parameters)})")
            .Open($"for (int {pass} = 0; {pass} < {Numbers.Whole(guess.Steps)}; {pass}++)");
        var next = ScalarBody.Write(code, guess.Graph, [guess.Next], inputs, names, Dialect.ScalarFloats, this)[0];
        _ = next == x ? code : code.Line($"{x} = {next};");
        code.Close().Gap().Line($"return FG::Floats.Widen({x});").Close();
    }

    private void Write(CodeWriter code, Iteration iteration)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. iteration.Names.Select(names.Take)];
        var (x, backup, pass) = (inputs[Repetition.Estimate], inputs[Iteration.Backup], names.Take("pass"));
        code.Line(
                $"// Halley's method for {iteration.Unknown}, until a step is provably the last. "
                    + "NaN leaves it to the slow path."
            )
            .Line(CSharp.Optimize)
            .Open(
                "internal static double "
                    + $"{NameOf(iteration)}({CSharp.List(CSharp.Doubles(inputs.Skip(Repetition.Estimate)))})"
            )
            .Open(
                $"for (int {pass} = 0; {pass} < {Numbers.Whole(Iteration.MaxSteps)} && !(double.IsNaN({x}) && "
                    + $"double.IsNaN({backup})); {pass}++)"
            );
        Node[] roots = [iteration.Converged, iteration.Next, iteration.NextBackup];
        var results = ScalarBody.Write(code, iteration.Graph, roots, inputs, names, Dialect.Scalar, this);
        if (!iteration.Converged.IsConstant)
        {
            code.If(results[0], $"return {results[1]};").Gap();
        }

        code.Line($"({x}, {backup}) = ({results[1]}, {results[2]});").Close().Gap().Line("return double.NaN;").Close();
    }
}
