using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.FrontEnd.Typesetting;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Compiler.Output.Members;

/// <summary>What a type gets once, whatever the number of its formulas.</summary>
/// <param name="Type">The type.</param>
/// <param name="Formulas">The formulas to list, or none if it is to have no list.</param>
/// <param name="Constants">The consts of its .formula files.</param>
/// <param name="Keywords">For the class of a .formula file: its modifiers.</param>
/// <param name="Summary">For such a class: its doc comment, unless a C# part has one.</param>
public sealed record TypeUnit(
    ContainingType Type,
    EquatableArray<Declaration> Formulas,
    EquatableArray<(string Name, string Value)> Constants,
    string? Keywords,
    string? Summary
);

public static class TypeWriter
{
    private static readonly string[] _widestFirst =
    [
        "public",
        "protected internal",
        "internal",
        "protected",
        "private protected",
        "private",
    ];

    /// <summary>Whether a formula can be called with doubles alone, and gives one.</summary>
    public static bool CanList(Declaration formula) =>
        formula is { Instance: null, Results.Count: 0 } && formula.Parameters.All(parameter => !parameter.IsObject);

    /// <summary>The method that tests a listed formula's range.</summary>
    internal static string RangeTest(Declaration formula) =>
        (formula.Members.HasFlag(MemberSet.Checks) ? formula.Name : GeneratedMember.Kernel(formula) + "_")
        + MemberKind.IsValid;

    public static SourceFile Write(TypeUnit unit)
    {
        var code = SourceFile.Begin(
            unit.Type,
            unit.Formulas.SelectMany(formula => formula.WarningIds),
            unit.Summary,
            unit.Keywords
        );
        foreach (var (name, value) in unit.Constants)
        {
            code.Line($"private const double {CSharp.Identifier(name)} = {value};");
        }

        if (unit.Formulas.Count > 0)
        {
            const string List = "Sys::Collections.Generic.IReadOnlyList<global::FormulaGen.FormulaInfo>";
            var accessibility = _widestFirst.First(candidate =>
                unit.Formulas.Any(formula => formula.Accessibility == candidate)
            );
            code.Gap()
                .Line("/// <summary>The formulas of this type, in the order of their declarations.</summary>")
                .Line(
                    $"{accessibility} static {List} {GeneratedMember.AllFormulas} => "
                        + $"{GeneratedMember.AllFormulasHolder}.Items;"
                )
                .Gap()
                .Line("// A class of its own, so that it is built on first use, and trimmed away if there is none.");

            // Only obsolete code may call a formula whose obsolescence is an error.
            code.LineIfAny(unit.Formulas.Any(formula => formula.Warnings.Count > 0) ? "[Sys::Obsolete]" : null)
                .Open($"private static class {GeneratedMember.AllFormulasHolder}")
                .Line($"private static {List} _items;")
                .Gap()
                .Line($"internal static {List} Items => _items ?? (_items = Create());")
                .Gap()
                .Line("// Hot Reload can replace a method, but not an initialiser that has already run.")
                .Open($"private static {List} Create() => Sys::Array.AsReadOnly(new[]");
            var numbered = unit.Formulas.Select((formula, index) => (formula, Number: Numbers.Whole(index))).ToList();
            numbered.ForEach(entry => WriteInfo(code, entry.formula, entry.Number));
            code.Close(");");
            numbered.ForEach(entry => WriteAdapters(code.Gap(), entry.formula, entry.Number));
        }

        return new SourceFile(
            SourceFile.Hint($"{unit.Type.Name}.{GeneratedMember.AllFormulas}", unit.Type.Key),
            code.Finish()
        );
    }

    // As lambdas they would take twice the room.
    private static void WriteAdapters(CodeWriter code, Declaration formula, string number)
    {
        var owner = SourceFile.FullName(formula.Type);
        var name = CSharp.Identifier(formula.Name);
        var row = CSharp.ReadOnlySpan + " x";
        var columns = "Sys::Collections.Generic.IReadOnlyList<double[]> x";
        code.Line($"private static double Value{number}({row}) => {owner}.{name}({Arguments(cell => cell)});")
            .Line(
                $"private static bool IsValid{number}({row}) => "
                    + $"{owner}.{RangeTest(formula)}({Arguments(cell => cell)});"
            );
        var header = $"private static void Values{number}({columns}, {CSharp.Span} destination)";
        if (formula.IsPlain && formula.Members.HasFlag(MemberSet.Spans))
        {
            var spans = Arguments(cell => $"new {CSharp.ReadOnlySpan}({cell})");
            code.Line($"{header} => {owner}.{name}({spans}{(spans.Length > 0 ? ", " : "")}destination);");
            return;
        }

        code.Open(header)
            .Line("FG::Sweep.CheckLengths(x, destination.Length);")
            .Open("for (int i = 0; i < destination.Length; i++)")
            .Line($"destination[i] = {owner}.{name}({Arguments(cell => $"FG::State.At({cell}, i)")});")
            .Close()
            .Close();

        string Arguments(Func<string, string> read) =>
            CSharp.List(
                formula.Parameters.Select(
                    (parameter, index) =>
                        (parameter.Role, read($"x[{Numbers.Whole(index)}]")) switch
                        {
                            (Role.Input, var cell) => cell,
                            (Role.Truth, var cell) => cell + " != 0",
                            (_, var cell) => $"({parameter.Type}){cell}",
                        }
                )
            );
    }

    private static void WriteInfo(CodeWriter code, Declaration formula, string number)
    {
        var parameters = formula.Parameters.Select(parameter => parameter.Unit).ToList();
        var result = formula.ResultUnits.ElementAtOrDefault(0);
        var units =
            result is null && parameters.TrueForAll(unit => unit is null)
                ? ""
                : $".WithUnits({CSharp.Strings(parameters)}, {CSharp.Strings([result])})";
        code.Line("new global::FormulaGen.FormulaInfo(")
            .Indented($"name: {CSharp.Quote(formula.Name)},")
            .Indented($"parameters: {CSharp.Strings(formula.Parameters.Select(parameter => parameter.Name))},")
            .Indented($"text: {CSharp.Quote(Texts(ClauseKind.Body).FirstOrDefault() ?? "")},")
            .Indented($"latex: {CSharp.Quote(Typesetter.Of(formula))},")
            .Indented($"conditions: {ListOf(ClauseKind.Valid)},")
            .Indented($"source: {CSharp.Quote(formula.Source)},")
            .Indented($"summary: {CSharp.Quote(formula.Summary is null ? null : Prose.OneLine(formula.Summary))},")
            .Indented($"examples: {ListOf(ClauseKind.Example)},")
            .Indented($"approximations: {ListOf(ClauseKind.Approximates)},")
            .Indented($"value: new global::FormulaGen.FormulaInfo.ValueFunction(Value{number}),")
            .Indented($"isValid: new global::FormulaGen.FormulaInfo.RangeFunction(IsValid{number}),")
            .Indented($"values: new global::FormulaGen.FormulaInfo.SpanFunction(Values{number})){units},");

        string ListOf(ClauseKind kind) => Texts(kind).Any() ? CSharp.Strings(Texts(kind)) : "null";

        IEnumerable<string> Texts(ClauseKind kind) =>
            formula.Texts(kind).Select(text => string.Join("\n", CSharp.Lines(text)));
    }
}
