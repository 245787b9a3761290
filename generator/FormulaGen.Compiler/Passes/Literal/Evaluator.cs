using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Passes.Literal;

/// <summary>
/// The reference evaluator: the graph as written, with System.Math and the safeguarded solver. It is quick to call
/// many times, and is for one thread.
/// </summary>
public sealed class Evaluator
{
    private readonly Dictionary<Node, int> _slots = [];
    private readonly Dictionary<object, Evaluator> _equations;
    private readonly Dictionary<Routine, (double[] Operands, double[] Roots)> _solved = [];
    private readonly Dictionary<Routine, string> _tapes = [];
    private readonly Dictionary<Node, double[]> _carried = [];
    private readonly Instruction[] _program;
    private readonly double[] _values;
    private readonly int[] _roots;
    private readonly WorkBudget _budget;

    public Evaluator(IReadOnlyList<Node> roots, WorkBudget budget)
        : this(roots, budget, []) { }

    private Evaluator(IReadOnlyList<Node> roots, WorkBudget budget, Dictionary<object, Evaluator> equations)
    {
        _budget = budget;
        _equations = equations;
        Order = Walk.Order(roots);
        var branches = Order.Any(node => node.IsCompound) ? Branches.Of(roots, Order) : null;
        foreach (var node in Order)
        {
            _slots[node] = _slots.Count;
        }

        _values = [.. Order.Select(node => node.Value)];
        _roots = [.. roots.Select(root => _slots[root])];
        _program =
        [
            .. Order
                .Where(node => !node.IsConstant)
                .Select(node => new Instruction(
                    node,
                    node.Op,
                    node.Function,
                    _slots[node],
                    Slot(node, 0),
                    Slot(node, 1),
                    Slot(node, 2),
                    branches?[node]
                )),
        ];

        int Slot(Node node, int operand) => operand < node.Operands.Count ? _slots[node[operand]] : 0;
    }

    /// <summary>The nodes, each after its operands.</summary>
    public IReadOnlyList<Node> Order { get; }

    /// <summary>A node's value in the last run. A condition is 1 or 0.</summary>
    public double this[Node node] => _values[_slots[node]];

    /// <summary>A root's value in the last run.</summary>
    public double Result(int root) => _values[_roots[root]];

    /// <summary>Computes every root, and returns the first.</summary>
    public double Run(double[] arguments)
    {
        _budget.Spend(_program.Length + 1);
        var values = _values;
        foreach (var step in _program)
        {
            values[step.Target] = step.Op switch
            {
                Op.Parameter or Op.Flag => arguments[step.Node.Index],
                Op.Solve => IsTaken(step.Branch) ? Solve(step.Node) : double.NaN,
                Op.Root => IsTaken(step.Branch) ? Roots(step.Node)[((Unknown)step.Node.Payload!).Index] : double.NaN,
                Op.Slope => IsTaken(step.Branch) ? Slope(step.Node) : double.NaN,
                Op.Loop => Repeat(step.Node, IsTaken(step.Branch)),
                Op.Part => _carried[step.Node[0]][(int)step.Node.Payload!],
                _ => Arithmetic.Apply(step.Op, step.Function, values[step.A], values[step.B], values[step.C]),
            };
        }

        return Result(0);
    }

    /// <summary>All the unknowns of a root's system, in the last run.</summary>
    public double[] Roots(Node root)
    {
        var system = root.Routine;
        double[] operands = [.. root.Operands.Select(operand => this[operand])];
        if (_solved.TryGetValue(system, out var known) && known.Operands.SequenceEqual(operands))
        {
            return known.Roots;
        }

        if (!_equations.TryGetValue(system, out var probe))
        {
            _equations[system] = probe = new Evaluator(RoundingNoise.Probe(new Graph(), system), _budget, _equations);
        }

        var roots = new double[system.Variables];
        SystemSearch<Interpreted>.Find(new(probe, system.Arguments(roots, operands)), operands, roots);
        _solved[system] = (operands, roots);
        return roots;
    }

    // A loop with rows needs the state of a call, so none gets here. The loop's own node has no value.
    private double Repeat(Node loop, bool isTaken)
    {
        var body = (LoopBody)loop.Payload!;
        if (!_equations.TryGetValue(body, out var pass))
        {
            _equations[body] = pass = new Evaluator(body.Next, _budget, _equations);
        }

        var arguments = _carried[loop] = [.. loop.Operands.Skip(1).Select(operand => this[operand])];
        for (var count = 0; isTaken && count < Tape.MostPasses && arguments[body.Exit!.Value] == 0; count++)
        {
            pass.Run(arguments);
            for (var k = 0; k < body.Next.Count; k++)
            {
                arguments[k] = pass.Result(k);
            }
        }

        return 0;
    }

    private double Slope(Node slope)
    {
        if (this[slope[0]] != 0 && Doubles.IsFinite(this[slope[1]]))
        {
            return this[slope[1]];
        }

        var tape = _tapes[slope.Routine] = _tapes.TryGetValue(slope.Routine, out var known)
            ? known
            : TapeWriter.Write(slope.Routine.Results, default);
        _budget.Spend(Math.Min(tape.Length, 100_000) * LimitSlope.Cost << Math.Min(5, slope.Routine.Slopes));
        return LimitSlope.Find(
            new Tape(tape),
            slope.Operands.Skip(2).Select(operand => this[operand]).ToArray(),
            0,
            default
        );
    }

    private bool IsTaken(Branch? branch) =>
        branch is null || ((this[branch.Condition] != 0) == branch.WhenTrue && IsTaken(branch.Parent));

    private double Solve(Node solve)
    {
        if (!_equations.TryGetValue(solve.Equation, out var residual))
        {
            _equations[solve.Equation] = residual = new Evaluator(
                RoundingNoise.Probe(new Graph(), solve.Equation),
                _budget,
                _equations
            );
        }

        var equation = new Interpreted(
            residual,
            Equation.Arguments(0.0, solve.Operands.Select(operand => this[operand]))
        );
        return RootFinder.Find(equation, this[solve[0]], this[solve[1]], this[solve[2]]);
    }

    private sealed record Instruction(
        Node Node,
        Op Op,
        Builtin? Function,
        int Target,
        int A,
        int B,
        int C,
        Branch? Branch
    );

    private readonly struct Interpreted(Evaluator evaluator, double[] arguments) : IEquation, ISystem
    {
        public void At(ReadOnlySpan<double> x, Span<double> results)
        {
            x.CopyTo(arguments);
            evaluator.Run(arguments);
            for (var k = 0; k < results.Length; k++)
            {
                results[k] = evaluator.Result(k);
            }
        }

        public Residual At(double x)
        {
            arguments[0] = x;
            return new Residual(evaluator.Run(arguments), evaluator.Result(1), evaluator.Result(2));
        }
    }
}
