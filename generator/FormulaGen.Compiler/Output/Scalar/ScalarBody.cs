using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>
/// Writes the statements that compute some nodes on doubles. What only one branch needs is computed only there.
/// </summary>
internal sealed class ScalarBody
{
    private readonly CodeWriter _code;
    private readonly string _number;
    private readonly Dictionary<Node, string> _locals = [];
    private readonly ExpressionPrinter _printer;
    private readonly List<(Branch Branch, bool IsElse)> _open = [];

    private ScalarBody(CodeWriter code, Dialect dialect, SolverMethods solvers, string? tables)
    {
        _code = code;
        _number = dialect == Dialect.ScalarFloats ? "float" : "double";
        _printer = new ExpressionPrinter(dialect, _locals, solvers.Call, solvers.Column) { Tables = tables };
    }

    /// <summary>Writes the statements, and returns an expression for each root.</summary>
    public static string[] Write(
        CodeWriter code,
        Graph graph,
        IReadOnlyList<Node> roots,
        IReadOnlyList<string> inputs,
        NameScope names,
        Dialect dialect,
        SolverMethods solvers,
        bool keepsRoots = false
    )
    {
        var tables = Walk.Order(roots).Exists(node => node.Function?.HeldColumn is not null)
            ? names.Take("tables")
            : null;
        code.LineIfAny(tables is null ? null : $"var {tables} = FG::HeldTables.Current;");
        var body = new ScalarBody(code, dialect, solvers, tables);
        body.Write(graph, roots, inputs, names, keepsRoots);
        return [.. roots.Select(body._printer.Use)];
    }

    private void Write(
        Graph graph,
        IReadOnlyList<Node> roots,
        IReadOnlyList<string> inputs,
        NameScope names,
        bool keepsRoots
    )
    {
        var order = Walk.Order(roots);
        var uses = Walk.CountUses(roots);
        var branches = Branches.Of(roots, order);
        var locals = ExpressionPrinter.ChooseLocals(order, node =>
            uses[node] > 1 || graph.NameOf(node) is not null || (keepsRoots && roots.Contains(node))
        );

        // A condition that guards statements is tested twice: by the if, and by the select after it.
        locals.UnionWith([
            .. locals.SelectMany(node => Branch.Path(branches[node])).Select(branch => branch.Condition),
        ]);
        var statements = order.Where(node => locals.Contains(node) && !node.IsInput).ToList();
        foreach (var node in order.Where(node => node.IsInput || locals.Contains(node)))
        {
            _locals[node] = node.IsInput ? inputs[node.Index] : names.For(node, graph);
        }

        var hoisted = UsedOutsideTheirBlock(statements, roots, branches);
        foreach (var sameType in statements.Where(hoisted.Contains).GroupBy(TypeOf))
        {
            _code.Declare(sameType.Key, sameType.Select(node => $"{_locals[node]} = {ZeroFor(node)}"));
        }

        var remarked = LongestRuns(statements, graph);
        foreach (var node in statements)
        {
            MoveTo(branches[node]);
            if (remarked.TryGetValue(node, out var remark))
            {
                _code.Gap().Line("// " + remark);
            }

            _code.Line(
                $"{(hoisted.Contains(node) ? "" : TypeOf(node) + " ")}{_locals[node]} = {_printer.Define(node)};"
            );
        }

        MoveTo(null);
    }

    // The statements of one purpose can be spread among others. Its remark stands once, over the longest run of them.
    private static Dictionary<Node, string> LongestRuns(List<Node> statements, Graph graph)
    {
        var runs = new List<List<Node>>();
        foreach (var node in statements)
        {
            if (runs.Count == 0 || graph.RemarkOn(runs[runs.Count - 1][0]) != graph.RemarkOn(node))
            {
                runs.Add([]);
            }

            runs[runs.Count - 1].Add(node);
        }

        return runs.GroupBy(run => graph.RemarkOn(run[0]))
            .Where(same => same.Key is not null)
            .ToDictionary(same => same.OrderByDescending(run => run.Count).First()[0], same => same.Key!);
    }

    private static string ZeroFor(Node node) =>
        node.IsCondition ? "false"
        : node.Op == Op.Iterate ? "default"
        : "0";

    private string TypeOf(Node node) =>
        node.IsCondition ? "bool"
        : node.Payload is SystemIteration system ? SolverMethods.TypeOf(system.Unknowns)
        : node.Payload is LoopPass pass ? SolverMethods.TypeOf(pass.Carried.Count)
        : _number;

    private HashSet<Node> UsedOutsideTheirBlock(
        List<Node> statements,
        IReadOnlyList<Node> roots,
        Dictionary<Node, Branch?> branches
    )
    {
        var outside = new HashSet<Node>();
        var visible = new Dictionary<Node, Branch>();
        var declared = new HashSet<Node>();
        Branch? current = null;
        foreach (var node in statements)
        {
            var path = Branch.Path(branches[node]);
            if (branches[node] != current)
            {
                visible = visible
                    .Where(entry => path.Contains(entry.Value))
                    .ToDictionary(entry => entry.Key, entry => entry.Value);
                current = branches[node];
            }

            Note([.. node.Operands, .. path.Select(branch => branch.Condition)]);
            if (current is not null && declared.Add(node))
            {
                visible[node] = current;
            }
        }

        visible.Clear();
        Note(roots);
        return outside;

        void Note(IReadOnlyList<Node> used) =>
            outside.UnionWith(
                Walk.Order(used, _locals.ContainsKey)
                    .Where(node => declared.Contains(node) && !visible.ContainsKey(node))
            );
    }

    private void MoveTo(Branch? branch)
    {
        var path = Branch.Path(branch);
        (Branch? Branch, bool IsElse) closed = default;
        while (_open.Count > 0 && !path.Contains(_open[_open.Count - 1].Branch))
        {
            closed = _open[_open.Count - 1];
            _open.RemoveAt(_open.Count - 1);
            _code.CloseBranch();
        }

        foreach (var inner in path.Skip(_open.Count))
        {
            var isElse =
                !closed.IsElse && closed.Branch?.Condition == inner.Condition && closed.Branch.Parent == inner.Parent;
            _code.Open(
                isElse
                    ? "else"
                    : $"if ({(inner.WhenTrue ? _printer.Use(inner.Condition) : _printer.Negated(inner.Condition))})"
            );
            _open.Add((inner, isElse));
        }
    }
}
