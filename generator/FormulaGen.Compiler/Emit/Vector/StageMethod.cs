namespace FormulaGen.Compiler.Emit.Vector;

/// <summary>A value, and the expression for the column that it is read from or written to.</summary>
internal readonly record struct Transfer(Node Value, string Column, string? Role = null);

/// <summary>One stage as a method: load, compute, store. No store precedes a load, so any two columns may be the same.</summary>
/// <param name="Graph">The graph of the nodes.</param>
/// <param name="Nodes">What it computes.</param>
/// <param name="Loads">What it reads.</param>
/// <param name="Stores">What it writes.</param>
/// <param name="Pending">A loaded mask. Vectors with no lane set in it are skipped.</param>
/// <param name="More">A mask. The method returns whether any lane of any vector was set in it.</param>
internal sealed record StageMethod(Graph Graph, List<Node> Nodes, List<Transfer> Loads, List<Transfer> Stores, Node? Pending, Node? More)
{
    public string Call(string name, string width) =>
        $"{name}<{width}>({CSharp.List(["batch.Count", .. Loads.Concat(Stores).Select(transfer => transfer.Column)])})";

    public void Write(CodeWriter code, string name, string width, Func<Node, string> nameOf)
    {
        var uses = Nodes.SelectMany(node => node.Operands).GroupBy(node => node).ToDictionary(group => group.Key, group => group.Count());
        var kept = new HashSet<Node>(Stores.Select(store => store.Value).Concat(More is null ? [] : [More]));
        var computed = ExpressionPrinter.ChooseLocals(Nodes, node =>
            kept.Contains(node) || uses[node] > 1 || Graph.NameOf(node) is not null
        );
        var locals = Loads.Select(load => load.Value).Concat(Nodes.Where(computed.Contains)).ToDictionary(node => node, nameOf);
        var names = new NameScope([.. locals.Values, width]);
        var (count, i, more) = (names.Take("count"), names.Take("i"), names.Take("more"));
        var sources = Loads.Select(load => names.Take(locals[load.Value] + "In")).ToList();
        var targets = Stores.Select(store => names.Take((store.Role ?? locals[store.Value]) + "Out")).ToList();
        var printer = new ExpressionPrinter(Dialect.Vector, locals);

        var parameters = sources.Concat(targets).Select(column => $"FG::Column<{width}> {column}").Prepend("long " + count);
        code.Line(CSharp.Separate)
            .Open($"private static {(More is null ? "void" : "bool")} {name}<{width}>({CSharp.List(parameters)}) where {width} : struct");
        if (More is not null)
        {
            code.Line($"bool {more} = false;");
        }

        code.Open($"for (long {i} = 0; {i} < {count}; {i} += FG::Simd.Count<{width}>())");
        foreach (var (load, source) in Loads.Zip(sources, (load, source) => (load.Value, source)))
        {
            code.Line($"var {locals[load]} = {(load.IsCondition ? $"{source}.GetMask({i})" : $"{source}[{i}]")};");
            if (load == Pending)
            {
                code.If($"!{locals[load]}.Any", "continue;").Gap();
            }
        }

        foreach (var node in Nodes.Where(computed.Contains))
        {
            code.Line($"var {locals[node]} = {printer.Define(node)};");
        }

        foreach (var (store, target) in Stores.Zip(targets, (store, target) => (store.Value, target)))
        {
            code.Line(store.IsCondition ? $"{target}.SetMask({i}, {printer.Use(store)});" : $"{target}[{i}] = {printer.Use(store)};");
        }

        if (More is { IsConstant: false })
        {
            code.Line($"{more} |= {locals[More]}.Any;");
        }

        code.Close();
        if (More is not null)
        {
            code.Gap().Line($"return {more};");
        }

        code.Close();
    }
}
