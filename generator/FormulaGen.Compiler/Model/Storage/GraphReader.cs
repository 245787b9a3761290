using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.Model.Storage;

/// <summary>Reads what <see cref="GraphFormat"/> wrote.</summary>
internal static class GraphReader
{
    private const int DeepestLoops = 32;

    public static List<Node> Read(string text, int parameters, int depth = 0, int loops = 0)
    {
        var fields = new FieldReader(text);
        var graph = new Graph();
        var inputs = graph.Parameters(parameters);
        var nodes = new List<Node>();
        var shared = new List<object>();
        for (var count = fields.Count(); nodes.Count < count; )
        {
            nodes.Add(
                fields.Word() switch
                {
                    "#" => graph.Constant(fields.Number()),
                    "#?" => graph.Truth(fields.Count() != 0),
                    "$" => fields.Reference(inputs),
                    "solve" => ReadSolve(ReadRoutine(1, fields.Count())),
                    "root" => ReadRoot(Once(() => ReadRoutine(fields.Count(), fields.Count()).AsEquations())),
                    "slope" when Once(() => ReadRoutine(fields.Count(), fields.Count())) is var function => graph.Make(
                        Op.Slope,
                        Operands(Equation.FirstCapture + function.Captures),
                        function
                    ),
                    "loop" when Once(ReadLoop) is var body => graph.Make(Op.Loop, Operands(1 + body.Names.Count), body),
                    "part" => ReadPart(fields.Count(), fields.Reference(nodes)),
                    var word when Lookups.Maker(word) is { } make => graph.Call(make(Once(ReadColumn)), Operands(1)),
                    var word when Builtins.FindStored(word) is { } function => graph.Call(
                        function,
                        Operands(function.Arity)
                    ),
                    var word
                        when Array.Find(GraphFormat.Operators, entry => entry.Word == word)
                            is { Word: not null } entry => graph.Make(entry.Op, Operands(entry.Arity)),
                    _ => throw new FormatException(),
                }
            );
        }

        return fields.List(() => fields.Reference(nodes));

        Node[] Operands(int count) => [.. Enumerable.Range(0, count).Select(_ => fields.Reference(nodes))];

        T Once<T>(Func<T> read)
            where T : class
        {
            var number = fields.Count();
            shared.AddRange(number < 0 ? [read()] : []);
            return shared.ElementAtOrDefault(number < 0 ? shared.Count - 1 : number) as T
                ?? throw new FormatException();
        }

        Table ReadColumn() =>
            fields.List(fields.Number) is { Count: > 0 } numbers ? new Table(1, numbers) : throw new FormatException();

        Routine ReadRoutine(int variables, int captures)
        {
            var fits =
                variables is >= 1 and <= Limits.Unknowns
                && captures >= 0
                && depth < Limits.SolveDepth + Limits.DiffDepth;
            return
                fits
                && Read(fields.Text(), variables + captures, depth + 1, loops) is var results
                && results.Count == variables
                ? new Routine(results, variables, captures)
                : throw new FormatException();
        }

        LoopBody ReadLoop()
        {
            var carried = fields.Count();
            var captures = fields.Count();
            var exit = fields.Count();
            var fits =
                exit >= 0 && exit < carried && carried <= text.Length && captures >= 0 && captures <= text.Length;
            return
                fits
                && loops < DeepestLoops
                && Read(fields.Text(), carried + captures, depth, loops + 1) is var next
                && next.Count == carried
                ? new LoopBody(new Graph(), next, [.. Enumerable.Repeat("value", carried + captures)], captures, exit)
                : throw new FormatException();
        }

        Node ReadPart(int index, Node loop) =>
            loop.Payload is LoopBody body && index >= 0 && index < body.Next.Count
                ? graph.Part(loop, index)
                : throw new FormatException();

        Node ReadSolve(Routine equation) =>
            graph.Make(Op.Solve, Operands(Equation.FirstCapture + equation.Captures), new Equation(equation));

        Node ReadRoot(Routine system)
        {
            var which = fields.Reference([.. Enumerable.Range(0, system.Variables)]);
            return system.Roots(graph, Operands((Equation.FirstCapture * system.Variables) + system.Captures))[which];
        }
    }
}
