using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Scalar;

/// <summary>Writes the methods that hand a doubtful point to the runtime, if other code comes to call them.</summary>
internal sealed class SlowPathMethods(string owner, Declaration formula, string tape, string[] inputs)
{
    // The runtime has methods for so many parameters.
    private readonly bool _isFew = inputs.Length is >= 1 and <= 4;
    private bool _needsValue;
    private bool _needsMend;

    /// <summary>
    /// The call that gives the literal reading of the formula, or of another tape over its parameters.
    /// </summary>
    public string Value(string? other = null)
    {
        _needsValue = true;
        var method = _isFew ? "FG::AsWritten.Value" : owner + ".AsWritten";
        return $"{method}({CSharp.List([other is null ? owner + ".Tape" : CSharp.Quote(other), .. inputs])})";
    }

    /// <summary>The call that mends a gradient.</summary>
    public string Mend(string sure, string gradient)
    {
        _needsMend = true;
        var arguments = CSharp.List([sure, .. inputs, gradient]);
        return _isFew ? $"FG::AsWritten.Mend({owner}.Tape, {arguments})" : $"{owner}.Mend({arguments})";
    }

    public void WriteAll(CodeWriter code)
    {
        var names = new NameScope([.. inputs, owner]);
        var numbers = names.Take("numbers");
        if (_needsValue || _needsMend)
        {
            code.Gap()
                .Line("// The operations as they were written, for the slow path.")
                .Line($"internal static string Tape => {CSharp.Quote(tape)};");
        }

        if (_needsValue && !_isFew)
        {
            var program = names.Take("tape");
            Open(
                    code,
                    $"double AsWritten({CSharp.List(["string " + program, .. CSharp.Doubles(inputs)])})",
                    numbers,
                    inputs
                )
                .Line($"return FG::AsWritten.Value({program}, {numbers});")
                .Close();
        }

        if (_needsMend && !_isFew)
        {
            var sure = names.Take("sure");
            string[] all =
            [
                .. inputs,
                names.Take("value"),
                .. formula.Parameters.Select(parameter => names.Take("d_" + parameter.Name)),
            ];
            var results = Enumerable
                .Range(inputs.Length, inputs.Length + 1)
                .Select(index => $"{numbers}[{Numbers.Whole(index)}]");
            Open(
                    code,
                    $"{CSharp.GradientType(formula)} Mend({CSharp.List(["bool " + sure, .. CSharp.Doubles(all)])})",
                    numbers,
                    all
                )
                .Line($"FG::AsWritten.Mend({owner}.Tape, {sure}, {numbers});")
                .Line($"return ({CSharp.List(results)});")
                .Close();
        }
    }

    private static CodeWriter Open(CodeWriter code, string signature, string numbers, string[] values) =>
        code.Gap()
            .Open("internal static " + signature)
            .Line($"{CSharp.Span} {numbers} = stackalloc double[] {{ {CSharp.List(values)} }};");
}
