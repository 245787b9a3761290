using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Output.Scalar;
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
    private readonly SpanKernels _spans;
    private readonly SlowPathMethods _slow;

    public MemberBodies(CodeWriter code, Declaration formula, CompiledFormula compiled, string[] inputs)
    {
        (_code, _formula, _compiled, _fast, _inputs) = (code, formula, compiled, compiled.Fast.Formula, inputs);
        _kernel = Callable(GeneratedMember.Kernel(formula), inputs);
        _solvers = new SolverMethods(_kernel);
        _slow = new SlowPathMethods(_kernel, formula, compiled.Tape, inputs);
        _spans = new SpanKernels(formula, compiled, inputs, _kernel);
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
            { TakesSpans: true } => () => _spans.WriteBody(_code, member.Kind, outputs),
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
            );

        // It calls the members, which may be obsolete.
        _formula.Warnings.ToList().ForEach(attribute => _code.Line(attribute));
        _code.Open($"private static class {GeneratedMember.Kernel(_formula)}");
        if (_formula.Kind == DeclarationKind.CSharpBody)
        {
            _code
                .Line("// The body as the span members round it.")
                .Line(ValueOptions)
                .Open($"internal static double Value({CSharp.List(CSharp.Doubles(_inputs))})");
            WriteValue();
            _code.Close();
        }

        _spans.WriteAll(_code);
        _solvers.WriteAll(_code);
        _slow.WriteAll(_code);
        _code.Close();
    }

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
