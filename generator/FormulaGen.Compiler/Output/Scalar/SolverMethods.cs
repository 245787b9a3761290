using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>Writes the scalar loops behind a formula's solves, each once, as other code comes to call them.</summary>
internal sealed class SolverMethods(string owner)
{
    private readonly List<Iteration> _iterations = [];

    /// <summary>The call for an iterate node, given the text of its operands.</summary>
    public string Call(Node node, IReadOnlyList<string> operands)
    {
        var iteration = (Iteration)node.Payload!;
        _iterations.AddRange(_iterations.Contains(iteration) ? [] : [iteration]);
        var loop = $"{owner}.{NameOf(iteration)}({CSharp.List(operands.Skip(Iteration.Estimate))})";
        return node[Iteration.Needed].Is(1)
            ? loop
            : $"({operands[Iteration.Needed]} ? {loop} : {operands[Iteration.Estimate]})";
    }

    // A loop can call others, which then join the list.
    public void WriteAll(CodeWriter code)
    {
        for (var index = 0; index < _iterations.Count; index++)
        {
            Write(code.Gap(), _iterations[index]);
        }
    }

    private string NameOf(Iteration iteration) => "Solve" + Numbers.Whole(_iterations.IndexOf(iteration) + 1);

    private void Write(CodeWriter code, Iteration iteration)
    {
        var names = new NameScope([owner]);
        string[] inputs = [.. iteration.Names.Select(names.Take)];
        var (x, backup, pass) = (inputs[Iteration.Estimate], inputs[Iteration.Backup], names.Take("pass"));
        code.Line(
                $"// Halley's method for {iteration.Unknown}, until a step is provably the last. "
                    + "NaN leaves it to the slow path."
            )
            .Line(CSharp.Optimize)
            .Open(
                "internal static double "
                    + $"{NameOf(iteration)}({CSharp.List(CSharp.Doubles(inputs.Skip(Iteration.Estimate)))})"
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
