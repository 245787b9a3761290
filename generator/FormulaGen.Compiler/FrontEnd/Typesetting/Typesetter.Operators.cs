using System.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Typesetting;

public sealed partial class Typesetter
{
    private Piece Chain(ChainExpr chain)
    {
        var level = chain.Links[0].Operator switch
        {
            TokenKind.OrElse => Level.Either,
            TokenKind.AndAlso => Level.Both,
            TokenKind.Plus or TokenKind.Minus => Level.Sum,
            _ => Level.Relation,
        };
        var least = level == Level.Relation ? Level.Sum : level;
        var first = Set(chain.First);
        var latex = new StringBuilder(first.Level < least ? Bracketed(first.Latex) : first.Latex);
        foreach (var (op, operand) in chain.Links)
        {
            var piece = Set(operand);
            var sign = op switch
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
            };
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
                above = [];
                below = [];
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
}
