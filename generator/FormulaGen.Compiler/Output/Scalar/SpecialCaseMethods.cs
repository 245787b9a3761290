using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Compiler.Passes.Lowering;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>
/// Writes the methods that try a formula's special cases before its slow path, as other code comes to call them.
/// </summary>
/// <param name="cases">The special cases, if there are any.</param>
/// <param name="names">The formula's names.</param>
/// <param name="numbers">The text of each of its parameters.</param>
/// <param name="slow">Its slow path.</param>
/// <param name="solvers">Its tables.</param>
internal sealed class SpecialCaseMethods(
    SpecialCaseCode? cases,
    Identifiers names,
    IReadOnlyList<string> numbers,
    SlowPathMethods slow,
    SolverMethods solvers
)
{
    private readonly SortedSet<(MemberKind Kind, int Result)> _called = [];

    public bool Covers(int result, MemberKind kind) => cases?.Covers(result, GeneratedMember.OrderOf(kind)) == true;

    /// <summary>The call that gives a value of which fast code is not sure.</summary>
    public string Value(int result) => Call(MemberKind.Value, result, slow.Point);

    /// <summary>The call that mends a result with its derivatives.</summary>
    public string Mend(MemberKind kind, int result, string sure, string row) =>
        Call(kind, result, [sure, .. slow.Point, row]);

    public void WriteAll(CodeWriter code)
    {
        foreach (var (kind, result) in _called)
        {
            code.Gap().Line("// For an open result: the special cases, and then the slow path.").Line(CSharp.Separate);
            if (kind == MemberKind.Value)
            {
                WriteValue(code, result);
            }
            else
            {
                WriteDerivatives(code, kind, result);
            }

            code.Close();
        }
    }

    private string Call(MemberKind kind, int result, string[] arguments)
    {
        _called.Add((kind, result));
        return $"{names.Kernel}.{NameOf(kind, result)}({CSharp.List(arguments)})";
    }

    private string NameOf(MemberKind kind, int result) =>
        "Special" + kind + (cases!.Results.Count == 1 ? "" : Numbers.Whole(result + 1));

    private void WriteValue(CodeWriter code, int result)
    {
        var locals = names.Scope();
        code.Open($"internal static double {NameOf(MemberKind.Value, result)}({CSharp.List(slow.PointParameters)})");
        var value = Write(code, result, ["double.NaN"], locals)[0];
        code.Line($"return double.IsNaN({value}) ? {slow.Value(slow.Tape(result))} : {value};");
    }

    private void WriteDerivatives(CodeWriter code, MemberKind kind, int result)
    {
        var locals = names.Scope();
        var count = names.Inputs.Length;
        var sure = locals.Take("sure");
        var all = locals.Take("numbers");
        string[] row = [locals.Take("value"), .. Identifiers.Derivatives(kind, names.Inputs).Select(locals.Take)];
        var parameters = CSharp.List(["bool " + sure, .. slow.PointParameters, .. CSharp.Doubles(row)]);
        code.Open($"internal static {names.RowType(kind)} {NameOf(kind, result)}({parameters})")
            .Line($"{row[0]} = {sure} ? {row[0]} : double.NaN;")
            .If($"double.IsInfinity({row[0]})", $"return ({CSharp.List(row)});")
            .Gap();
        var gradient = Write(code, result, [.. row.Take(count + 1)], locals);
        var tape = slow.Tape(result);
        var isHessian = kind == MemberKind.Hessian;
        var first = isHessian ? $"{all}.Slice(0, {Numbers.Whole((2 * count) + 1)})" : all;
        var items = CSharp.List([.. names.Inputs, .. gradient, .. row.Skip(count + 1)]);
        code.Line($"{CSharp.Span} {all} = stackalloc double[] {{ {items} }};")
            .Line($"FG::AsWritten.Fill({tape}, {first}{slow.StateArgument});");
        if (isHessian)
        {
            var arguments = CSharp.List([tape, sure, Numbers.Whole(count), all]);
            code.Line($"FG::AsWritten.MendSecondDerivatives({arguments}{slow.StateArgument});");
        }

        code.Line($"return ({CSharp.List(row.Select((_, k) => $"{all}[{Numbers.Whole(count + k)}]"))});");
    }

    // Writes the statements for the first outputs of a result, given their text as fast code left them.
    private string[] Write(CodeWriter code, int result, string[] before, NameScope locals)
    {
        var outputs = cases!.Results[result].Take(before.Length).ToList();
        string[] parameters =
        [
            .. numbers,
            .. Enumerable.Repeat("", outputs[0].Before.Index - numbers.Count),
            .. before,
        ];
        return ScalarBody.Write(
            code,
            cases.Graph,
            outputs.ConvertAll(output => output.After),
            parameters,
            locals,
            Dialect.Scalar,
            solvers,
            keepsRoots: true
        );
    }
}
