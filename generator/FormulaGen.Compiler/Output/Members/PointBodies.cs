using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Output.Scalar;
using FormulaGen.Compiler.Passes.Solving;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>
/// Writes the statements that compute a formula at one point, where its inputs and its state are in scope.
/// </summary>
internal sealed class PointBodies
{
    private const int LargestInlined = 56;

    private readonly CodeWriter _code;
    private readonly CompiledFormula _compiled;
    private readonly Identifiers _names;
    private readonly string[] _numbers;
    private readonly SolverMethods _solvers;
    private readonly SlowPathMethods _slow;
    private readonly SpecialCaseMethods _special;

    public PointBodies(CodeWriter code, CompiledFormula compiled, Identifiers names)
    {
        _code = code;
        _compiled = compiled;
        _names = names;
        var slots = Enumerable.Range(0, compiled.Numbered.StateSize).Select(k => $"{names.State}[{Numbers.Whole(k)}]");
        _numbers = [.. names.Inputs, .. slots];
        _solvers = new SolverMethods(names.Kernel, names.State);
        _slow = new SlowPathMethods(names, compiled.Tapes, HasState);
        _special = new SpecialCaseMethods(compiled.Fast.SpecialCases, names, _numbers, _slow, _solvers);
    }

    public bool HasState => _compiled.Numbered.StateSize > 0;

    public string ValueOptions
    {
        get
        {
            var roots = _compiled.Fast.Formula.Results.SelectMany(result => new[] { result.Value, result.Sure });
            var operations = Walk.Order(roots).FindAll(node => node.Operands.Count > 0);
            return operations.Count <= LargestInlined && operations.All(node => !node.IsCompound)
                ? CSharp.Inline
                : CSharp.Optimize;
        }
    }

    public void WriteValue()
    {
        var fast = _compiled.Fast.Formula;
        Node[] roots = [.. fast.Results.SelectMany(result => new[] { result.Value, result.Sure })];
        var texts = Write(fast.Graph, roots, keepsRoots: fast.Results.Any(result => !result.Sure.Is(1)));
        Return(
            fast.Results.Select(
                (result, k) =>
                    result.Sure.Is(1) ? texts[2 * k] : $"{texts[(2 * k) + 1]} ? {texts[2 * k]} : {IfUnsure(k)}"
            )
        );

        string IfUnsure(int k) => _special.Covers(k, MemberKind.Value) ? _special.Value(k) : _slow.Value(_slow.Tape(k));
    }

    public void WriteDerivatives(MemberKind kind)
    {
        var count = _names.Inputs.Length;
        if (count == 0)
        {
            WriteValue();
            return;
        }

        var fast = _compiled.Fast.Formula;
        var rows = fast.Results.Select(result => result.UpTo(GeneratedMember.OrderOf(kind), count)).ToList();
        Node[] roots =
        [
            .. fast.Results.SelectMany(
                IEnumerable<Node> (result, k) =>
                    [result.Value, result.Sure, .. rows[k], result.SureOf(fast.Graph, rows[k])]
            ),
        ];
        count = rows[0].Count;
        var texts = Write(fast.Graph, roots, keepsRoots: true);
        Return(
            fast.Results.Select(
                (_, k) =>
                {
                    var own = texts.Skip(k * (count + 3)).Take(count + 3).ToList();
                    var gradient = CSharp.List([own[0], .. own.Skip(2).Take(count)]);
                    var mended = _special.Covers(k, kind)
                        ? _special.Mend(kind, k, own[1], gradient)
                        : _slow.Mend(kind, k, own[1], gradient);
                    return $"{own[count + 2]} ? ({gradient}) : {mended}";
                }
            )
        );
    }

    /// <summary>
    /// Writes what a condition of <see cref="CompiledFormula.Range"/> needs, and returns its expression.
    /// </summary>
    public string WriteTest(Node test, NameScope names)
    {
        string[] inputs =
        [
            .. _numbers,
            .. _compiled.Range.Tapes.Select(tape => $"({_slow.Value(CSharp.Quote(tape))} != 0)"),
        ];
        return ScalarBody.Write(_code, _compiled.Range.Graph, [test], inputs, names, Dialect.Exact, _solvers)[0];
    }

    /// <summary>Writes the methods that those statements have come to call.</summary>
    public void WriteHelpers()
    {
        _special.WriteAll(_code);
        _solvers.WriteAll(_code);
        _slow.WriteAll(_code);
    }

    private string[] Write(Graph graph, Node[] roots, bool keepsRoots) =>
        ScalarBody.Write(
            _code,
            graph,
            LoopLowering.Lower(graph, roots),
            _numbers,
            _names.Scope(),
            Dialect.Scalar,
            _solvers,
            keepsRoots
        );

    private void Return(IEnumerable<string> results) => _code.Line($"return {Identifiers.Group([.. results])};");
}
