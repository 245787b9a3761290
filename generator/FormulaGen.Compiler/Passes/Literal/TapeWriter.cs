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
    private readonly Dictionary<Equation, int> _starts = [];

    public static string Write(Node value, CancellationToken cancellation)
    {
        var writer = new TapeWriter(cancellation);
        var header = new StringBuilder();
        Tape.Write(header, writer.Routine([value]));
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

    // The captures whose NaN reaches the residual whatever the unknown is.
    private static HashSet<int> Needed(Equation equation) =>
        [
            .. Walk.Order([equation.Residual], node =>
                    node.Op is Op.Select or Op.Solve || (node.Op == Op.Call && node.Operands.Count > 1)
                )
                .Where(node => node.IsInput && node.Index > 0)
                .Select(node => Equation.FirstCapture + node.Index - 1),
        ];

    // Returns where the routine starts.
    private int Routine(Node[] roots)
    {
        var order = Walk.Order(roots);
        var regions = Regions.Of(roots, order);
        var (uses, registers, pool) = (Walk.CountUses(roots), new Dictionary<Node, int>(), new SlotPool());

        // The text of each open branch waits until its length is known.
        var open = new List<(Region? Region, int Condition, StringBuilder Text)> { (null, 0, new StringBuilder()) };
        var returned = 0;
        foreach (var node in order)
        {
            cancellation.ThrowIfCancellationRequested();
            var text = MoveTo(regions[node]);
            foreach (var operand in node.Operands.Where(operand => --uses[operand] == 0))
            {
                pool.Release(registers[operand]);
            }

            registers[node] = pool.Take();
            Write(text, node, registers);
            for (; returned < roots.Length && registers.TryGetValue(roots[returned], out var result); returned++)
            {
                Write(MoveTo(null), Operation.Return, [result]);
            }
        }

        var start = _routines.Length;
        Tape.Write(_routines, pool.Count);
        _routines.Append(open[0].Text);
        return start;

        StringBuilder MoveTo(Region? region)
        {
            var path = Region.Path(region);
            for (var last = open.Count - 1; last > 0 && !path.Contains(open[last].Region!); last--)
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
                    .Select(inner => ((Region?)inner, registers[inner.Condition], new StringBuilder())),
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
        else if (node.Op == Op.Solve)
        {
            if (!_starts.TryGetValue(node.Equation, out var start))
            {
                _starts[node.Equation] = start = Routine(
                    RoundingNoise.Probe(new Graph(cancellation: cancellation), node.Equation)
                );
            }

            var needed = Needed(node.Equation);
            var operands = node.Operands.Select(
                (operand, k) => (2 * registers[operand]) + (needed.Contains(k) ? 1 : 0)
            );
            Write(text, Operation.Solve, [target, start, node.Operands.Count, .. operands]);
        }
        else
        {
            var operation = node.Function?.Operation ?? (Operation)Enum.Parse(typeof(Operation), node.Op.ToString());
            Write(text, operation, [target, .. node.Operands.Select(operand => registers[operand])]);
        }
    }
}
