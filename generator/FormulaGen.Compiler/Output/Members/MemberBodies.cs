using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Output.Scalar;
using FormulaGen.Compiler.Output.Vector;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>Writes the body of each member of a formula, and the private class that they share.</summary>
internal sealed class MemberBodies
{
    private const int LargestInlined = 56;

    private readonly CodeWriter _code;
    private readonly Declaration _formula;
    private readonly CompiledFormula _compiled;
    private readonly LoweredFormula _fast;
    private readonly string[] _inputs;
    private readonly string _kernel;
    private readonly SolverMethods _solvers;
    private readonly VectorMethods _vectors;
    private readonly SlowPathMethods _slow;

    public MemberBodies(CodeWriter code, Declaration formula, CompiledFormula compiled, string[] inputs)
    {
        (_code, _formula, _compiled, _fast, _inputs) = (code, formula, compiled, compiled.Fast.Formula, inputs);
        _kernel = Callable(GeneratedMember.Kernel(formula), inputs);
        _solvers = new SolverMethods(_kernel);
        _slow = new SlowPathMethods(_kernel, formula, compiled.Tape, inputs);
        var typeParameters = formula
            .Type.Nesting.SelectMany(part => part.TypeParameters)
            .Select(name => name.Split(' ').Last());
        _vectors = new VectorMethods(new NameScope([.. inputs, .. typeParameters]).Take("TWidth"), inputs);
    }

    public string ValueOptions
    {
        get
        {
            var operations = Walk.Order([_fast.Value, _fast.Sure]).Where(node => node.Operands.Count > 0).ToList();
            return operations.Count <= LargestInlined && operations.All(node => node.Op != Op.Iterate)
                ? CSharp.Inline
                : CSharp.Optimize;
        }
    }

    public void Write(GeneratedMember member, string[] outputs)
    {
        Action write = member switch
        {
            { TakesSpans: true } => () => WriteSpan(member.Kind, outputs),
            { Kind: MemberKind.IsValid } => () => _code.Line($"return {WriteTest(_compiled.Range.IsValid, Names())};"),
            { Kind: MemberKind.Checked } => WriteChecked,
            { Kind: MemberKind.Gradient } when _inputs.Length > 0 => WriteGradient,
            _ => WriteValue,
        };
        write();
    }

    public void WriteKernel()
    {
        _code
            .Gap()
            .Line(
                "// The span members work through blocks of elements in stages: "
                    + "short loops, which the processor overlaps best."
            )
            .Open($"private static class {GeneratedMember.Kernel(_formula)}");
        if (_formula.Kind == DeclarationKind.CSharpBody)
        {
            _code
                .Line("// The body as the span members round it.")
                .Line(ValueOptions)
                .Open($"internal static double Value({CSharp.List(CSharp.Doubles(_inputs))})");
            WriteValue();
            _code.Close();
        }

        _vectors.WriteAll(_code);
        _solvers.WriteAll(_code);
        _slow.WriteAll(_code);
        _code.Close();
    }

    private static string Quoted(string identifier) => CSharp.Quote(identifier.TrimStart('@'));

    private void WriteValue()
    {
        var results = ScalarBody.Write(
            _code,
            _fast.Graph,
            [_fast.Value, _fast.Sure],
            _inputs,
            Names(),
            Dialect.Scalar,
            _solvers,
            keepsRoots: !_fast.Sure.Is(1)
        );
        _code.Line(
            _fast.Sure.Is(1) ? $"return {results[0]};" : $"return {results[1]} ? {results[0]} : {_slow.Value()};"
        );
    }

    private void WriteGradient()
    {
        Node[] roots = [_fast.Value, _fast.Sure, .. _fast.Slopes, _fast.SureOfSlopes];
        var results = ScalarBody.Write(
            _code,
            _fast.Graph,
            roots,
            _inputs,
            Names(),
            Dialect.Scalar,
            _solvers,
            keepsRoots: true
        );
        var gradient = CSharp.List([results[0], .. results.Skip(2).Take(_inputs.Length)]);
        _code.Line($"return {results[roots.Length - 1]} ? ({gradient}) : {_slow.Mend(results[1], gradient)};");
    }

    private void WriteSpan(MemberKind kind, string[] outputs)
    {
        var names = new NameScope([
            .. _inputs,
            .. outputs,
            _kernel,
            _formula.Name,
            _formula.Name + GeneratedMember.SuffixOf(kind),
        ]);
        var (sweep, i, length) = (names.Take("sweep"), names.Take("i"), outputs[0] + ".Length");
        _code.Line($"var {sweep} = new FG::Sweep({length});");
        for (var k = 0; k < _inputs.Length; k++)
        {
            _code.Line($"{sweep}.Input({Numbers.Whole(k)}, {_inputs[k]}, {Quoted(_inputs[k])});");
        }

        for (var k = 0; k < outputs.Length; k++)
        {
            var others = _inputs
                .Select(input => $".SameOrApart({input})")
                .Concat(outputs.Take(k).Select(earlier => $".Apart({earlier})"));
            var check = $"FG::Spans.CheckOutput({outputs[k]}, {length}, {Quoted(outputs[k])}){string.Concat(others)}";
            _code.Line($"{sweep}.Output({(k == 0 ? "" : Numbers.Whole(k - 1) + ", ")}{check});");
        }

        if ((kind == MemberKind.Value ? _compiled.Fast.Values : _compiled.Fast.Gradients) is not { } program)
        {
            _code.Open($"for (int {i} = 0; {i} < {length}; {i}++)");
            WriteElement(kind, outputs, i, names);
            _code.Close();
            return;
        }

        var driver = kind == MemberKind.Value ? "Values" : "Gradients";
        var spans = string.Concat(_vectors.Add(driver, program, outputs).Select(span => ", " + span));
        _code.Open($"while ({sweep}.HasMore)").Open($"switch ({sweep}.Width)");
        foreach (var bits in new[] { "512", "256", "128" })
        {
            var call = $"{_kernel}.{driver}({sweep}.Rest<HW::Vector{bits}<double>>(){spans})";
            _code.Line($"case {bits}: {sweep}.Reach({call}); break;");
        }

        _code
            .Close()
            .Gap()
            .Line("// What the vector code leaves: a doubtful vector, or a very short span. This gives the same bits.");
        _code.Open($"while ({sweep}.TakeScalar(out int {i}))");
        WriteElement(kind, outputs, i, names);
        _code.Close().Close();
    }

    private void WriteElement(MemberKind kind, string[] outputs, string i, NameScope names)
    {
        var method =
            kind == MemberKind.Value && _formula.Kind == DeclarationKind.CSharpBody
                ? _kernel + ".Value"
                : Callable(_formula.Name + GeneratedMember.SuffixOf(kind), [.. _inputs, .. outputs]);
        var call = $"{method}({CSharp.List(_inputs.Select(input => $"FG::Spans.At({input}, {i})"))})";
        if (outputs.Length == 1)
        {
            _code.Line($"{outputs[0]}[{i}] = {call};");
            return;
        }

        var result = names.Take("result");
        _code.Line($"var {result} = {call};").Line($"{outputs[0]}[{i}] = {result}.Value;");
        for (var k = 1; k < outputs.Length; k++)
        {
            _code.Line($"FG::Spans.Store({outputs[k]}, {i}, {result}.d_{_formula.Parameters[k - 1].Name});");
        }
    }

    private void WriteChecked()
    {
        var (names, name) = (Names(), CSharp.Quote(_formula.Name));
        foreach (
            var (condition, broken) in _compiled.Definition.Conditions.Zip(
                _compiled.Range.Broken,
                (condition, broken) => (condition, broken)
            )
        )
        {
            var mentioned = condition.Parameters.OrderBy(index => index).ToList();
            var blamed = mentioned.Count == 0 ? null : _formula.Parameters[condition.Parameters.First()].Name;
            var failure =
                $"throw FG::Failures.OutOfRange({name}, {CSharp.Quote(condition.Text)}, {CSharp.Quote(blamed)}, "
                + $"{Described(mentioned)});";

            // A literal true would make the compiler warn of unreachable code.
            if (!broken.Is(0))
            {
                _code.If(broken.IsConstant ? "double.IsNaN(double.NaN)" : WriteTest(broken, names), failure).Gap();
            }
        }

        var (result, all) = (names.Take("result"), Described([.. Enumerable.Range(0, _inputs.Length)]));
        _code
            .Line($"double {result} = {Callable(_formula.Name, _inputs)}({CSharp.List(_inputs)});")
            .Line($"return double.IsNaN({result}) ? throw FG::Failures.NotANumber({name}, {all}) : {result};");
    }

    private string WriteTest(Node test, NameScope names)
    {
        string[] inputs = [.. _inputs, .. _compiled.Range.Tapes.Select(tape => $"({_slow.Value(tape)} != 0)")];
        return ScalarBody.Write(_code, _compiled.Range.Graph, [test], inputs, names, Dialect.Exact, _solvers)[0];
    }

    private NameScope Names() => new([.. _inputs, _kernel, _formula.Name]);

    private string Described(List<int> parameters) =>
        $"{CSharp.Strings(parameters.Select(index => _formula.Parameters[index].Name))}, new double[] {{ "
        + $"{CSharp.List(parameters.Select(index => _inputs[index]))} }}";

    // A parameter can have the name of a member.
    private string Callable(string method, IEnumerable<string> locals) =>
        (locals.Contains(CSharp.Identifier(method)) ? SourceFile.FullName(_formula.Type) + "." : "")
        + CSharp.Identifier(method);
}
