using System.Text;
using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Typesetting;

/// <summary>Writes a formula in LaTeX, from its syntax, as a paper would print it.</summary>
/// <param name="text">The text that the syntax came from, if it is formula text.</param>
/// <param name="isOwn">Whether a name is the user's, and so hides a built-in one.</param>
public sealed partial class Typesetter(string? text, Func<string, bool> isOwn)
{
    private const int Longest = 20_000;

    // How tightly a piece holds together.
    private enum Level
    {
        Cases,
        Either,
        Both,
        Relation,
        Sum,
        Product,
        Power,
        Atom,
    }

    public static string Of(Declaration formula) =>
        formula.Latex
        ?? (
            formula.Clauses.FirstOrDefault(clause => clause.Kind == ClauseKind.Body)
                is { IsCSharp: false, Syntax: BodySyntax body } clause
                ? new Typesetter(clause.Text, name =>
                    formula.Parameters.Any(parameter => parameter.Name == name)
                    || body.Steps.Any(step => step.Name?.Name == name)
                ).Write(formula.Name, WithResults(body.Steps, formula.Results))
                : ""
        );

    public string Write(string name, IReadOnlyList<StepSyntax> steps)
    {
        var lines = StackGuard.Run(() => steps.SelectMany(Lines).ToList());
        var left = name.Length == 1 ? LatexText.Name(name) : LatexText.Word(name);
        var latex = lines is [var (only, value)]
            ? $"{only ?? left} = {value}"
            : "\\begin{aligned}\n"
                + string.Join(
                    " \\\\\n",
                    lines.Select(line => line.Left == "" ? "& " + line.Right : $"{line.Left ?? left} &= {line.Right}")
                )
                + "\n\\end{aligned}";
        return latex.Length <= Longest ? latex : $@"{left} = \cdots";
    }

    // Each of several results gets a line under its own name.
    private static List<StepSyntax> WithResults(EquatableArray<StepSyntax> steps, EquatableArray<Result> results) =>
        steps[steps.Count - 1] is ValueStep { Name: null, Value: TupleExpr tuple } && tuple.Items.Count == results.Count
            ?
            [
                .. steps.Take(steps.Count - 1),
                .. results.Zip(tuple.Items, (result, value) => new ValueStep(new(default, result.Name), value)),
            ]
            :
            [
                .. steps,
                .. steps[steps.Count - 1].Name is { } last ? [new ValueStep(null, last)] : Array.Empty<StepSyntax>(),
            ];

    private static string Bracketed(string latex) => $@"\left({latex}\right)";

    private static string Operand(Piece piece, Level least) =>
        piece.Level < least || (piece.IsSigned && least > Level.Relation) ? Bracketed(piece.Latex) : piece.Latex;

    // A null left side is the formula's name, and an empty one is none.
    private IEnumerable<(string? Left, string Right)> Lines(StepSyntax step) =>
        step switch
        {
            SolveStep solve => solve.Equations.Select(
                (equation, k) =>
                    (
                        (string?)Operand(Set(equation.Left), Level.Either),
                        Set(equation.Right).Latex + (k == solve.Equations.Count - 1 ? Unknowns(solve) : "")
                    )
            ),
            SplitStep split => [(Bracketed(List(split.Names)), Set(split.Value).Latex)],
            ValueStep { Name.Name: "" } remark => [("", Set(remark.Value).Latex)],
            ValueStep value => [(value.Name is null ? null : LatexText.Name(value.Name.Name), Set(value.Value).Latex)],
            _ => [],
        };

    private string Unknowns(SolveStep solve) =>
        @" \qquad \text{solved for } "
        + string.Join(
            @",\ ",
            solve.Unknowns.Select(unknown =>
                LatexText.Name(unknown.Name.Name)
                + (unknown.Low is null ? "" : $@" \in \left[{List([unknown.Low, unknown.High!])}\right]")
            )
        );

    private string List(IEnumerable<Expr> items) => string.Join(@",\ ", items.Select(item => Set(item).Latex));

    private Piece Set(Expr expr)
    {
        StackGuard.Check();
        return expr switch
        {
            NumberExpr number => Number(
                text is null ? Numbers.Exact(number.Value) : new Lexer(number.Extent.In(text)).Next().Text
            ),
            MeasureExpr { Unit.Parts.Count: 0 } pure => Set(pure.Value),
            MeasureExpr measure when Set(measure.Value) is var value => value with
            {
                Latex =
                    $@"{(value.Level < Level.Product ? Bracketed(value.Latex) : value.Latex)}\,"
                    + $@"{LatexText.Of(measure.Unit)}",
                Level = Level.Product,
                IsOpen = true,
            },
            ConvertExpr convert => new(
                $@"\left[{Set(convert.Value).Latex}\right]_{{{LatexText.Of(convert.Unit)}}}",
                Level.Atom
            ),
            TruthExpr truth => new(LatexText.Plain(truth.Value ? "true" : "false"), Level.Atom),
            NameExpr { Name: "inf" } when !isOwn("inf") => new(@"\infty", Level.Atom),
            NameExpr name => new(LatexText.Name(name.Name), Level.Atom)
            {
                EndsInName = true,
                StartsWithName = true,
                IsWord = LatexText.Name(name.Name).StartsWith(@"\mathrm", StringComparison.Ordinal),
            },
            ProseExpr prose => new(LatexText.Plain(prose.Text), prose.Text.Contains(' ') ? Level.Sum : Level.Atom),
            CallExpr call => (isOwn(call.Target.Name) ? null : Function(call.Target.Name, call.Arguments))
                ?? Applied(
                    call.Target.Name.Length == 1 ? LatexText.Name(call.Target.Name) : LatexText.Word(call.Target.Name),
                    call.Arguments
                ),
            BuiltinExpr call => Function(call.Function, call.Arguments)
                ?? Applied(LatexText.Word(call.Function), call.Arguments),
            MemberExpr member => new($"{Set(member.Tuple).Latex}_{{{LatexText.Word(member.Name.Name)}}}", Level.Atom),
            TupleExpr tuple => new(Bracketed(List(tuple.Items)), Level.Atom),
            TableExpr table => Table(table),
            FoldExpr fold => Fold(fold),
            UnaryExpr { Operator: TokenKind.Minus } minus => new(
                "-" + Operand(Set(minus.Operand), Level.Product),
                Level.Product
            )
            {
                IsSigned = true,
            },
            UnaryExpr { Operator: TokenKind.Bang } not => new(
                @"\lnot " + Operand(Set(not.Operand), Level.Power),
                Level.Power
            ),
            UnaryExpr other => Set(other.Operand),
            ConditionalExpr choice => Cases(choice),
            ChainExpr { Links: [{ Operator: TokenKind.Times or TokenKind.Slash }, ..] } product => Product(product),
            ChainExpr chain => Chain(chain),
            _ => new(@"\cdots", Level.Atom),
        };
    }

    private static Piece Number(string digits) =>
        LatexText.Number(digits) is var latex && latex.Contains('^')
            ? new(latex, latex.Contains(' ') ? Level.Product : Level.Power)
            : new(latex, Level.Atom);

    /// <param name="Latex">The text.</param>
    /// <param name="Level">How tightly it holds together.</param>
    private sealed record Piece(string Latex, Level Level)
    {
        /// <summary>It starts with a minus, so it cannot follow another sign.</summary>
        public bool IsSigned { get; init; }

        /// <summary>It ends in a unit, into which a factor would run.</summary>
        public bool IsOpen { get; init; }

        /// <summary>It ends in a sum or a derivative, which would take in a further factor.</summary>
        public bool IsBig { get; init; }

        public bool EndsInName { get; init; }

        public bool StartsWithName { get; init; }

        /// <summary>It is a name of several letters, or a power of one, into which another name would run.</summary>
        public bool IsWord { get; init; }
    }
}
