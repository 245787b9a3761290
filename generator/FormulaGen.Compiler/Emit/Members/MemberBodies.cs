using FormulaGen.Compiler.Binding;
using FormulaGen.Compiler.Derivatives;
using FormulaGen.Compiler.Emit.Scalar;
using FormulaGen.Compiler.Emit.Vector;
using FormulaGen.Compiler.Optimization;
using FormulaGen.Compiler.Solving;

namespace FormulaGen.Compiler.Emit.Members;

/// <summary>Takes a definition through the optimiser, the differentiator and the solver's lowering, and writes each member's body.</summary>
internal sealed class MemberBodies
{
    private const int LargestInlined = 48;

    private readonly CodeWriter _code;
    private readonly Declaration _formula;
    private readonly Definition _definition;
    private readonly string[] _inputs;
    private readonly string _kernel;
    private readonly Graph _graph;
    private readonly SolverMethods _solvers;
    private readonly VectorMethods _vectors;
    private readonly Node[] _value;
    private readonly Node[] _gradient;

    public MemberBodies(CodeWriter code, Declaration formula, BoundFormula bound, string[] inputs, CancellationToken cancellation)
    {
        (_code, _formula, _definition, _inputs) = (code, formula, bound.Definition!, inputs);
        _kernel = Callable(MemberNames.Kernel(formula), inputs);
        _graph = new Graph(cancellation: cancellation);
        _solvers = new SolverMethods(_kernel, cancellation);
        var typeParameters = formula.Type.Nesting.SelectMany(part => part.TypeParameters).Select(name => name.Split(' ').Last());
        _vectors = new VectorMethods(new NameScope([.. inputs, .. typeParameters]).Take("TWidth"), _solvers);

        var parameters = _graph.Parameters(inputs.Length);
        var value = Optimizer.Optimize(_graph, _graph.Import([_definition.Value!], parameters, bound.Graph)[0]);
        var slopes = new Differentiator(_graph)
            .Gradient(value, parameters)
            .Select((slope, k) => _graph.Name(slope, "d_" + formula.Parameters[k].Name));
        var lowering = new SolveLowering(cancellation);
        _gradient = lowering.Lower(_graph, [value, .. slopes]);
        _value = [_gradient[0]];
    }

    public string ValueOptions =>
        Walk.Order(_value)
            .Sum(node =>
                node.Op == Op.Iterate ? LargestInlined
                : node.Operands.Count > 0 ? 1
                : 0
            ) <= LargestInlined
            ? CSharp.Inline
            : CSharp.Optimize;

    public void WriteValue() => _code.Line($"return {WriteScalar(_value, Dialect.Scalar, Names())[0]};");

    public void WriteGradient()
    {
        var results = WriteScalar(_gradient, Dialect.Scalar, Names());
        _code.Line(results.Length == 1 ? $"return {results[0]};" : $"return ({CSharp.List(results)});");
    }

    public void WriteSpan(string[] outputs, bool gradient)
    {
        var length = outputs[0] + ".Length";
        Array.ForEach(_inputs, input => _code.Line($"FG::Spans.CheckInput({input}, {length}, {Quoted(input)});"));
        for (var k = 0; k < outputs.Length; k++)
        {
            var others = _inputs.Select(input => $".SameOrApart({input})").Concat(outputs.Take(k).Select(earlier => $".Apart({earlier})"));
            _code.Line($"FG::Spans.CheckOutput({outputs[k]}, {length}, {Quoted(outputs[k])}){string.Concat(others)};");
        }

        var driver = gradient ? "Gradients" : "Values";
        if (_vectors.TryAddDriver(driver, _graph, gradient ? _gradient : _value, _inputs, outputs))
        {
            _code.Open($"switch (FG::Spans.Width({length}))");
            foreach (var bits in new[] { "512", "256", "128" })
            {
                _code.Line($"case {bits}: {_kernel}.{driver}<HW::Vector{bits}<double>>({CSharp.List(_inputs.Concat(outputs))}); return;");
            }

            _code.Close();
        }

        WriteScalarLoop(outputs, gradient);
    }

    public void WriteIsValid()
    {
        var all = _graph.All(Tests(_definition.Conditions));
        _code.Line($"return {WriteScalar([RejectNaN(all, Enumerable.Range(0, _inputs.Length))], Dialect.Exact, Names())[0]};");
    }

    public void WriteChecked()
    {
        var names = Names();
        foreach (var (condition, test) in _definition.Conditions.Zip(Tests(_definition.Conditions), (condition, test) => (condition, test)))
        {
            var broken = _graph.Not(RejectNaN(test, condition.Parameters));
            var mentioned = condition.Parameters.OrderBy(index => index).ToList();
            var blamed = mentioned.Count == 0 ? null : _formula.Parameters[condition.Parameters.First()].Name;
            var failure =
                $"throw FG::Failures.OutOfRange({CSharp.Quote(_formula.Name)}, {CSharp.Quote(condition.Text)}, {CSharp.Quote(blamed)}, {Described(mentioned)});";

            // A literal true would make the compiler warn of unreachable code.
            if (!broken.Is(0))
            {
                _code.If(broken.IsConstant ? "double.IsNaN(double.NaN)" : WriteScalar([broken], Dialect.Exact, names)[0], failure).Gap();
            }
        }

        var result = names.Take("result");
        _code
            .Line($"double {result} = {Callable(_formula.Name, _inputs)}({CSharp.List(_inputs)});")
            .Line(
                $"return double.IsNaN({result}) ? throw FG::Failures.NotANumber({CSharp.Quote(_formula.Name)}, {Described([.. Enumerable.Range(0, _inputs.Length)])}) : {result};"
            );
    }

    public void WriteKernel()
    {
        _code
            .Gap()
            .Line("// The span members work through blocks of elements in stages: short loops, which the processor overlaps best.")
            .Open($"private static class {MemberNames.Kernel(_formula)}");
        if (_formula.Kind == DeclarationKind.CSharpBody)
        {
            _code
                .Line("// The body as the span members round it.")
                .Line(ValueOptions)
                .Open($"internal static double Value({CSharp.List(_inputs.Select(input => "double " + input))})");
            WriteValue();
            _code.Close();
        }

        _vectors.WriteAll(_code);
        _solvers.WritePending(_code);
        _code.Close();
    }

    private static string Quoted(string identifier) => CSharp.Quote(identifier.TrimStart('@'));

    private void WriteScalarLoop(string[] outputs, bool gradient)
    {
        var names = new NameScope([.. _inputs, .. outputs, _kernel, _formula.Name, _formula.Name + MemberNames.Gradient]);
        var (i, result) = (names.Take("i"), names.Take("result"));
        var method =
            !gradient && _formula.Kind == DeclarationKind.CSharpBody
                ? _kernel + ".Value"
                : Callable(_formula.Name + (gradient ? MemberNames.Gradient : ""), [.. _inputs, .. outputs]);
        var call = $"{method}({CSharp.List(_inputs.Select(input => $"FG::Spans.At({input}, {i})"))})";
        _code
            .Gap()
            .Line("// A very short span, or no SIMD. The scalar code gives the same bits.")
            .Open($"for (int {i} = 0; {i} < {outputs[0]}.Length; {i}++)");
        if (outputs.Length == 1)
        {
            _code.Line($"{outputs[0]}[{i}] = {call};");
        }
        else
        {
            _code.Line($"var {result} = {call};").Line($"{outputs[0]}[{i}] = {result}.Value;");
            foreach (var (output, parameter) in outputs.Skip(1).Zip(_formula.Parameters, (output, parameter) => (output, parameter)))
            {
                _code.Line($"FG::Spans.Store({output}, {i}, {result}.d_{parameter.Name});");
            }
        }

        _code.Close();
    }

    private NameScope Names() => new([.. _inputs, _kernel, _formula.Name]);

    private string[] WriteScalar(Node[] roots, Dialect dialect, NameScope names) =>
        ScalarBody.Write(_code, _graph, roots, _inputs, names, dialect, _solvers);

    // Conditions are computed as written, so that a bound is exact.
    private Node[] Tests(IReadOnlyList<Condition> conditions) =>
        _graph.Import([.. conditions.Select(condition => condition.Test)], _graph.Parameters(_inputs.Length));

    private Node RejectNaN(Node test, IEnumerable<int> parameters)
    {
        var compared = new HashSet<Node>(Walk.Conjuncts(test).Where(part => part.IsComparison).SelectMany(part => part.Operands));
        return _graph.All(
            parameters.Select(_graph.Parameter).Where(parameter => !compared.Contains(parameter)).Select(_graph.IsNumber).Prepend(test)
        );
    }

    private string Described(List<int> parameters) =>
        $"{CSharp.Strings(parameters.Select(index => _formula.Parameters[index].Name))}, new double[] {{ {CSharp.List(parameters.Select(index => _inputs[index]))} }}";

    // A parameter can have the name of a member.
    private string Callable(string method, IEnumerable<string> locals) =>
        (locals.Contains(CSharp.Identifier(method)) ? SourceFile.FullName(_formula.Type) + "." : "") + CSharp.Identifier(method);
}
