namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>
/// Expressions as text: the nodes in order, each naming its operands by position, and then the roots.
/// </summary>
internal static class GraphFormat
{
    // These words are stored in users' assemblies. Add to them, but never change one.
    public static (Op Op, string Word, int Arity)[] Operators { get; } =
    [
        (Op.Add, "+", 2),
        (Op.Subtract, "-", 2),
        (Op.Multiply, "*", 2),
        (Op.Divide, "/", 2),
        (Op.Negate, "~", 1),
        (Op.Fma, "*+", 3),
        (Op.Select, "?", 3),
        (Op.Less, "<", 2),
        (Op.LessOrEqual, "<=", 2),
        (Op.Equal, "=", 2),
        (Op.And, "&", 2),
        (Op.Or, "|", 2),
        (Op.Not, "!", 1),
    ];

    public static string Write(IReadOnlyList<Node> roots)
    {
        var order = Walk.Order(roots);
        var written = new Dictionary<object, int>();
        var positions = new Dictionary<Node, int>();
        var fields = new FieldWriter().Count(order.Count);
        foreach (var node in order)
        {
            _ = node.Op switch
            {
                Op.Constant => fields.Word("#").Number(node.Value),
                Op.Truth => fields.Word("#?").Count(node.Index),
                Op.Parameter => fields.Word("$").Count(node.Index),
                Op.Call when node.Function!.Column is { } column => Once(fields.Word(node.Function.Name), column, () =>
                    WriteColumn(column)
                ),
                Op.Call => fields.Word(node.Function!.Name),
                Op.Root => Once(fields.Word("root"), node.Routine, () => WriteRoutine(node.Routine))
                    .Count(((Unknown)node.Payload!).Index),
                Op.Slope => Once(fields.Word("slope"), node.Routine, () => WriteRoutine(node.Routine)),
                Op.Loop => Once(fields.Word("loop"), node.Payload!, () => WriteLoop((LoopBody)node.Payload!)),
                Op.Part => fields.Word("part").Count((int)node.Payload!),
                Op.Solve => fields.Word("solve").Count(node.Equation.Captures).Text(node.Routine.Text),
                _ => fields.Word(Operators.First(entry => entry.Op == node.Op).Word),
            };
            WriteReferences(node.Operands);
            positions[node] = positions.Count;
        }

        fields.Count(roots.Count);
        WriteReferences(roots);
        return fields.ToString();

        // An equation, a loop or a table is written out where it is first used. Later uses give only its number.
        FieldWriter Once(FieldWriter writer, object shared, Action write)
        {
            if (written.TryGetValue(shared, out var number))
            {
                return writer.Count(number);
            }

            written[shared] = written.Count;
            writer.Count(-1);
            write();
            return writer;
        }

        void WriteRoutine(Routine routine) =>
            fields.Count(routine.Variables).Count(routine.Captures).Text(routine.Text);

        // A loop with rows needs the state of a call, so it is never stored.
        void WriteLoop(LoopBody body) =>
            fields.Count(body.Next.Count).Count(body.Captures).Count(body.Exit!.Value).Text(Write(body.Next));

        void WriteColumn(Table column)
        {
            fields.Count(column.Count);
            Array.ForEach(column.Cells.ToArray(), number => fields.Number(number));
        }

        void WriteReferences(IEnumerable<Node> nodes)
        {
            foreach (var node in nodes)
            {
                fields.Count(positions[node]);
            }
        }
    }
}
