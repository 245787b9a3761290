using System.Text;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// Writes a formula, operation for operation, as the <see cref="Tape"/> that the runtime's slow path runs.
/// </summary>
internal sealed class TapeWriter(CancellationToken cancellation)
{
    private readonly StringBuilder _routines = new();
    private readonly Dictionary<object, int> _starts = [];

    /// <param name="values">The results.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="needed">A bit for each input that makes the result NaN if it is NaN itself.</param>
    /// <param name="gradient">The value and each first derivative, if the tape is to have a routine for them.</param>
    public static string Write(
        IReadOnlyList<Node> values,
        CancellationToken cancellation,
        long needed = 0,
        IReadOnlyList<Node>? gradient = null
    )
    {
        var writer = new TapeWriter(cancellation);
        var header = new StringBuilder();
        var preamble = new StringBuilder();
        if (needed != 0 || gradient is not null)
        {
            Write(preamble, Operation.Preamble, [0]);
            Tape.Write(preamble, needed);
            int[] routine = gradient is null ? [0] : [1, writer.Routine(gradient)];
            Array.ForEach(routine, number => Tape.Write(preamble, number));
        }

        Tape.Write(header, writer.Routine(values, preamble.ToString()));
        return header.Append(writer._routines).ToString();
    }

    private static void Write(StringBuilder text, Operation operation, IEnumerable<int> numbers)
    {
        Tape.Write(text, (int)operation);
        foreach (var number in numbers)
        {
            Tape.Write(text, number);
        }
    }

    // Returns where it starts.
    private int Routine(IReadOnlyList<Node> roots, string preamble = "")
    {
        var order = Walk.Order(roots);
        var branches = Branches.Of(roots, order);
        var uses = Walk.CountUses(roots);
        var registers = new Dictionary<Node, int>();
        var pool = new SlotPool();

        // The text of each open branch waits until its length is known.
        var open = new List<(Branch? Branch, int Condition, StringBuilder Text)> { (null, 0, new StringBuilder()) };
        var returned = 0;
        var parts = new Dictionary<Node, int[]>();
        foreach (var node in order)
        {
            cancellation.ThrowIfCancellationRequested();
            var text = MoveTo(branches[node]);
            foreach (var operand in node.Operands.Where(operand => --uses[operand] == 0))
            {
                Array.ForEach(operand.Op == Op.Loop ? parts[operand] : [registers[operand]], pool.Release);
            }

            if (node.Payload is LoopBody loop)
            {
                var body = Once(loop, () => Routine(loop.Next));
                int[] exit = loop.Exit is { } index ? [index] : [];
                int[] operands = [.. node.Operands.Select(operand => registers[operand])];
                parts[node] = [.. loop.Next.Select(_ => pool.Take())];

                Write(
                    text,
                    loop.Exit is null ? Operation.Loop : Operation.LoopUntil,
                    [
                        operands[0],
                        .. exit,
                        body,
                        loop.Next.Count,
                        operands.Length - 1,
                        .. operands.Skip(1),
                        .. parts[node],
                    ]
                );
            }
            else if (node.Op == Op.Part)
            {
                Write(text, Operation.Copy, [registers[node] = pool.Take(), parts[node[0]][(int)node.Payload!]]);
            }
            else
            {
                registers[node] = pool.Take();
                Write(text, node, registers);
            }

            for (; returned < roots.Count && registers.TryGetValue(roots[returned], out var result); returned++)
            {
                Write(MoveTo(null), Operation.Return, [result]);
            }
        }

        var start = _routines.Length;
        Tape.Write(_routines, pool.Count);
        _routines.Append(preamble).Append(open[0].Text);
        return start;

        StringBuilder MoveTo(Branch? branch)
        {
            var path = Branch.Path(branch);
            for (var last = open.Count - 1; last > 0 && !path.Contains(open[last].Branch!); last--)
            {
                var (closed, condition, body) = open[last];
                Write(
                    open[last - 1].Text,
                    closed!.WhenTrue ? Operation.SkipUnless : Operation.SkipIf,
                    [condition, body.Length]
                );
                open[last - 1].Text.Append(body);
                open.RemoveAt(last);
            }

            open.AddRange([
                .. path.Skip(open.Count - 1)
                    .Select(inner => ((Branch?)inner, registers[inner.Condition], new StringBuilder())),
            ]);
            return open[open.Count - 1].Text;
        }
    }

    private void Write(StringBuilder text, Node node, Dictionary<Node, int> registers)
    {
        var target = registers[node];
        if (node.IsConstant)
        {
            Write(text, Operation.Constant, [target]);
            Tape.WriteConstant(text, node.Value);
        }
        else if (node.IsInput)
        {
            Write(text, Operation.Input, [target, node.Index]);
        }
        else if (node.IsSolved || node.Op == Op.Slope)
        {
            WriteCall(text, node, target, [.. node.Operands.Select(operand => registers[operand])]);
        }
        else if (node.Function is { Column: { } column } lookup)
        {
            Write(text, Parse(lookup.Method), [target, registers[node[0]], Once(column, () => Column(column))]);
        }
        else if (node.Function is { HeldColumn: { } held, Method: var method })
        {
            Write(
                text,
                Operation.HeldLookup,
                [target, (int)Parse(method), registers[node[0]], registers[node[1]], held]
            );
        }
        else
        {
            var operation = Parse(node.Function?.Method ?? node.Op.ToString());
            Write(text, operation, [target, .. node.Operands.Select(operand => registers[operand])]);
        }
    }

    private void WriteCall(StringBuilder text, Node node, int target, int[] registers)
    {
        var start = Once(node.Op == Op.Root ? (node.Op, node.Routine) : node.Payload!, () => Routine(
                node.Op switch
                {
                    Op.Solve => RoundingNoise.Probe(new Graph(cancellation: cancellation), node.Equation),
                    Op.Root => RoundingNoise.Probe(new Graph(cancellation: cancellation), node.Routine),
                    _ => node.Routine.Results,
                }
            ));
        HashSet<int> needed = node.Op == Op.Solve ? [.. NaNFlow.NeededBy(node.Equation)] : [];
        int[] which = node.Payload is Unknown unknown ? [unknown.System.Variables, unknown.Index] : [];
        var operands = registers.Select((register, k) => (2 * register) + (needed.Contains(k) ? 1 : 0));
        Write(text, Parse(node.Op.ToString()), [target, .. which, start, registers.Length, .. operands]);
    }

    private static Operation Parse(string name) => (Operation)Enum.Parse(typeof(Operation), name);

    private int Once(object shared, Func<int> write) =>
        _starts.TryGetValue(shared, out var start) ? start : _starts[shared] = write();

    private int Column(Table column)
    {
        var start = _routines.Length;
        var packed = column.Packed;
        Tape.Write(_routines, packed.Length);
        _routines.Append(packed);
        return start;
    }
}
