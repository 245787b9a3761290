using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>Writes the methods that hand a point to the runtime, if other code comes to call them.</summary>
internal sealed class SlowPathMethods(Identifiers names, IReadOnlyList<string> tapes, bool hasState)
{
    // The runtime has ready-made methods for up to four inputs. Any other formula gets its own.
    private readonly bool _isFew = !hasState && names.Inputs.Length is >= 1 and <= 4;

    private readonly SortedSet<int> _used = [];
    private readonly SortedSet<MemberKind> _mended = [];
    private bool _needsValue;

    /// <summary>The arguments that make a point: the state, if there is any, and the inputs.</summary>
    public string[] Point { get; } = hasState ? [names.State, .. names.Inputs] : names.Inputs;

    /// <summary>The same as parameters.</summary>
    public string[] PointParameters { get; } =
    [.. hasState ? [$"{CSharp.ReadOnlySpan} {names.State}"] : Array.Empty<string>(), .. CSharp.Doubles(names.Inputs)];

    /// <summary>What ends the arguments of a call of the runtime.</summary>
    public string StateArgument { get; } = hasState ? ", " + names.State : "";

    /// <summary>The tape of a result.</summary>
    public string Tape(int result)
    {
        _used.Add(result);
        return $"{names.Kernel}.{NameOf(result)}()";
    }

    /// <summary>The call that gives the literal reading of a tape over the formula's parameters.</summary>
    public string Value(string tape)
    {
        _needsValue = true;
        return $"{(_isFew ? "FG::AsWritten.Value" : names.Kernel + ".AsWritten")}({CSharp.List([tape, .. Point])})";
    }

    /// <summary>The call that mends a result with its derivatives.</summary>
    public string Mend(MemberKind kind, int result, string sure, string row)
    {
        var isInRuntime = _isFew && kind == MemberKind.Gradient;
        _mended.UnionWith(isInRuntime ? [] : [kind]);
        var host = isInRuntime ? "FG::AsWritten" : names.Kernel;
        return $"{host}.{MendName(kind)}({CSharp.List([Tape(result), sure, .. Point, row])})";
    }

    public void WriteAll(CodeWriter code)
    {
        var locals = names.Scope();
        var numbers = locals.Take("numbers");
        var tape = locals.Take("tape");
        var inputs = names.Inputs;

        foreach (var result in _used)
        {
            code.Gap()
                .Line("// The operations as they were written, for the slow path.")
                .Line($"internal static string {NameOf(result)}() => {CSharp.Quote(tapes[result])};");
        }

        if (_needsValue && !_isFew)
        {
            Open(code, $"double AsWritten({CSharp.List(["string " + tape, .. PointParameters])})", numbers, inputs)
                .Line($"return FG::AsWritten.Value({tape}, {numbers}{StateArgument});")
                .Close();
        }

        foreach (var kind in _mended)
        {
            var sure = locals.Take("sure");
            string[] row = [locals.Take("value"), .. Identifiers.Derivatives(kind, inputs).Select(locals.Take)];
            var results = Enumerable
                .Range(inputs.Length, row.Length)
                .Select(index => $"{numbers}[{Numbers.Whole(index)}]");
            var parameters = CSharp.List([
                "string " + tape,
                "bool " + sure,
                .. PointParameters,
                .. CSharp.Doubles(row),
            ]);
            var count = kind == MemberKind.Hessian ? Numbers.Whole(inputs.Length) + ", " : "";
            Open(code, $"{names.RowType(kind)} {MendName(kind)}({parameters})", numbers, [.. inputs, .. row])
                .Line($"FG::AsWritten.{MendName(kind)}({tape}, {sure}, {count}{numbers}{StateArgument});")
                .Line($"return ({CSharp.List(results)});")
                .Close();
        }
    }

    private static string MendName(MemberKind kind) => kind == MemberKind.Hessian ? "MendHessian" : "Mend";

    private static CodeWriter Open(CodeWriter code, string signature, string numbers, string[] values) =>
        code.Gap()
            .Open("internal static " + signature)
            .Line($"{CSharp.Span} {numbers} = stackalloc double[] {{ {CSharp.List(values)} }};");

    private string NameOf(int result) => tapes.Count == 1 ? "Tape" : "Tape" + Numbers.Whole(result + 1);
}
