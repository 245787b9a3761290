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

    private Piece Chain(ChainExpr chain)
    {
        var level = chain.Links[0].Operator switch
        {
            TokenKind.OrElse => Level.Either,
            TokenKind.AndAlso => Level.Both,
            TokenKind.Plus or TokenKind.Minus => Level.Sum,
            _ => Level.Relation,
        };
        var (least, first) = (level == Level.Relation ? Level.Sum : level, Set(chain.First));
        var latex = new StringBuilder(first.Level < least ? Bracketed(first.Latex) : first.Latex);
        foreach (var (op, operand) in chain.Links)
        {
            var (piece, sign) = (
                Set(operand),
                op switch
                {
                    TokenKind.Plus => "+",
                    TokenKind.Minus => "-",
                    TokenKind.Less => "<",
                    TokenKind.Greater => ">",
                    TokenKind.LessOrEqual => @"\le",
                    TokenKind.GreaterOrEqual => @"\ge",
                    TokenKind.EqualTo => "=",
                    TokenKind.NotEqualTo => @"\ne",
                    _ => op == TokenKind.AndAlso ? @"\text{ and }" : @"\text{ or }",
                }
            );
            var right =
                level == Level.Relation && piece.Level >= least
                    ? piece.Latex
                    : Operand(piece, op == TokenKind.Minus ? Level.Product : least);
            latex.Append(' ').Append(sign).Append(' ').Append(right);
        }

        return new(latex.ToString(), level) { IsSigned = first.IsSigned && first.Level >= least && level == Level.Sum };
    }

    // Each run of factors goes over the divisors that follow it.
    private Piece Product(ChainExpr chain)
    {
        var isNegated = chain.First is UnaryExpr { Operator: TokenKind.Minus };
        List<Piece> done = [],
            above = [Set(isNegated ? ((UnaryExpr)chain.First).Operand : chain.First)],
            below = [];
        foreach (var (op, operand) in chain.Links)
        {
            if (op == TokenKind.Times && below.Count > 0)
            {
                done.Add(Fraction(Factors(above), Factors(below)));
                (above, below) = ([], []);
            }

            (op == TokenKind.Times ? above : below).Add(Set(operand));
        }

        var whole = Factors([.. done, .. below.Count > 0 ? [Fraction(Factors(above), Factors(below))] : above]);
        return isNegated
            ? new("-" + Operand(whole, Level.Product), Level.Product) { IsSigned = true, IsOpen = whole.IsOpen }
            : whole;
    }

    private static Piece Fraction(Piece above, Piece below) =>
        new($@"\frac{{{above.Latex}}}{{{below.Latex}}}", Level.Product);

    private static Piece Factors(List<Piece> factors)
    {
        var latex = new StringBuilder();
        foreach (var (piece, k) in factors.Select((piece, k) => (piece, k)))
        {
            var factor = piece.IsBig && k < factors.Count - 1 ? Bracketed(piece.Latex) : Operand(piece, Level.Product);

            // Side by side, these would read as one number, a mixed fraction, a call, a unit or one word.
            var needsDot =
                k > 0
                && (
                    char.IsDigit(factor[0])
                    || factors[k - 1].IsOpen
                    || (factors[k - 1].IsWord && piece.StartsWithName)
                    || (factors[k - 1].EndsInName && piece is { IsWord: true, StartsWithName: true })
                    || (factor.StartsWith(@"\frac", StringComparison.Ordinal) && char.IsDigit(latex[latex.Length - 1]))
                    || (factor.StartsWith(@"\left(", StringComparison.Ordinal) && factors[k - 1].EndsInName)
                );
            latex
                .Append(
                    k == 0 ? ""
                    : needsDot ? @" \cdot "
                    : @"\,"
                )
                .Append(factor);
        }

        var last = factors[factors.Count - 1];
        return factors.Count == 1
            ? last
            : last with
            {
                Latex = latex.ToString(),
                Level = Level.Product,
                IsSigned = false,
                StartsWithName = false,
            };
    }

    private Piece Cases(ConditionalExpr choice)
    {
        var rows = new List<string>();
        Expr rest = choice;
        for (; rest is ConditionalExpr next; rest = next.WhenFalse)
        {
            rows.Add(
                $@"{Operand(Set(next.WhenTrue), Level.Either)} & \text{{if }} "
                    + $@"{Operand(Set(next.Condition), Level.Either)}"
            );
        }

        return new(
            $@"\begin{{cases}} {string.Join(@" \\ ", rows)} \\ {Set(rest).Latex} & \text{{otherwise}} \end{{cases}}",
            Level.Cases
        );
    }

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

/// <summary>C# that has no mathematical notation, and is printed as it is.</summary>
public sealed record ProseExpr(string Text) : Expr(default(Extent));
