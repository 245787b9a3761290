using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Storage;

/// <summary>Reads what <see cref="GraphFormat"/> wrote.</summary>
internal static class GraphReader
{
    public static List<Node> Read(string text, int parameters, int depth = 0)
    {
        var fields = new FieldReader(text);
        var graph = new Graph();
        var inputs = graph.Parameters(parameters);
        var nodes = new List<Node>();
        for (var count = fields.Count(); nodes.Count < count; )
        {
            nodes.Add(
                fields.Word() switch
                {
                    "#" => graph.Constant(fields.Number()),
                    "#?" => graph.Truth(fields.Count() != 0),
                    "$" => fields.Reference(inputs),
                    "solve" when depth < Limits.SolveDepth => ReadSolve(Math.Max(0, fields.Count())),
                    var word when Builtins.Find(word) is { } function => graph.Call(function, Operands(function.Arity)),
                    var word
                        when Array.Find(GraphFormat.Operators, entry => entry.Word == word)
                            is { Word: not null } entry => graph.Make(entry.Op, Operands(entry.Arity)),
                    _ => throw new FormatException(),
                }
            );
        }

        return fields.List(() => fields.Reference(nodes));

        Node[] Operands(int count) => [.. Enumerable.Range(0, count).Select(_ => fields.Reference(nodes))];

        Node ReadSolve(int captures)
        {
            var residual = Read(fields.Text(), captures + 1, depth + 1).FirstOrDefault() ?? throw new FormatException();
            return graph.Make(Op.Solve, Operands(Equation.FirstCapture + captures), new Equation(residual, captures));
        }
    }
}
