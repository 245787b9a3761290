using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Compiler.FrontEnd.Typesetting;

public sealed partial class Typesetter
{
    private const int MostRows = 12;

    // The functions that LaTeX has a command for, or that papers print otherwise than by their names.
    private static readonly Dictionary<string, string> _signs = new()
    {
        ["log10"] = @"\log_{10}",
        ["log2"] = @"\log_{2}",
        ["asin"] = @"\arcsin",
        ["acos"] = @"\arccos",
        ["atan"] = @"\arctan",
        ["gamma"] = @"\Gamma",
        ["lngamma"] = @"\ln\Gamma",
        ["lambertw"] = "W",
        ["normcdf"] = @"\Phi",
        ["sign"] = @"\mathrm{sgn}",
    };

    private static readonly HashSet<string> _commands =
    [
        "ln",
        "exp",
        "sin",
        "cos",
        "tan",
        "cot",
        "sinh",
        "cosh",
        "tanh",
        "min",
        "max",
    ];

    private Piece Applied(string sign, IEnumerable<Expr> arguments) =>
        new(sign + Bracketed(List(arguments)), Level.Atom);

    private Piece? Function(string name, EquatableArray<Expr> x) =>
        (name, x.Count) switch
        {
            ("pow", 2) => Power(x[0], x[1]),
            ("sqrt", 1) => new($@"\sqrt{{{List(x)}}}", Level.Power),
            ("cbrt", 1) => new($@"\sqrt[3]{{{List(x)}}}", Level.Power),
            ("hypot", 2) => new(
                $@"\sqrt{{{string.Join(" + ", x.Select(side => Operand(Set(side), Level.Atom) + "^{2}"))}}}",
                Level.Power
            ),
            ("abs", 1) => new($@"\left|{List(x)}\right|", Level.Atom),
            ("floor", 1) => new($@"\left\lfloor {List(x)} \right\rfloor", Level.Atom),
            ("ceil", 1) => new($@"\left\lceil {List(x)} \right\rceil", Level.Atom),
            ("log1p", 1) => new(@"\ln" + Bracketed("1 + " + Operand(Set(x[0]), Level.Sum)), Level.Atom),
            ("expm1", 1) => new(Applied(@"\exp", x).Latex + " - 1", Level.Sum),
            (Words.Extrapolate, 1) => Set(x[0]),
            (Words.Diff, 2) => Derivative(Set(x[0]), Set(x[1]).Latex),
            _ => SignOf(name) is { } sign ? Applied(sign, x) : null,
        };

    private static string? SignOf(string name) =>
        _signs.TryGetValue(name, out var sign) ? sign
        : _commands.Contains(name) ? @"\" + name
        : null;

    private static Piece Derivative(Piece value, string variable) =>
        value.Level == Level.Atom
            ? new($@"\frac{{\partial {value.Latex}}}{{\partial {variable}}}", Level.Product)
            : new($@"\frac{{\partial}}{{\partial {variable}}}{Bracketed(value.Latex)}", Level.Product);

    private Piece Power(Expr value, Expr exponent)
    {
        var power =
            exponent is ChainExpr { First: NumberExpr top, Links: [(TokenKind.Slash, NumberExpr bottom)] }
            && Set(bottom).Level == Level.Atom
                ? $"{Set(top).Latex}/{Set(bottom).Latex}"
                : Set(exponent).Latex;
        var name =
            value is CallExpr call && !isOwn(call.Target.Name)
                ? call.Target.Name
                : (value as BuiltinExpr)?.Function ?? "";

        // ln(x)^2 could be the logarithm of a square, and sin^-1 an inverse.
        var sign = name is "min" or "max" or "gamma" or "lambertw" or "lngamma" ? null : SignOf(name);
        var stem = Set(value);
        return sign is not null && name != "exp" && power.All(char.IsDigit)
            ? new($"{sign}^{{{power}}}{stem.Latex.Substring(sign.Length)}", Level.Power)
            : new($"{(sign is null ? Operand(stem, Level.Atom) : Bracketed(stem.Latex))}^{{{power}}}", Level.Power)
            {
                IsWord = stem is { IsWord: true, Level: Level.Atom },
                StartsWithName = stem.StartsWithName,
            };
    }

    private Piece Fold(FoldExpr fold)
    {
        var names = fold.Names.Count == 1 ? List(fold.Names) : Bracketed(List(fold.Names));
        if (fold.Kind == FoldKind.Table)
        {
            var rows = fold.Rows is RangeExpr ends
                ? $@"= {Set(ends.First).Latex}, \ldots, {Set(ends.Last).Latex}"
                : $@"\in {Set(fold.Rows).Latex}";
            return new($@"\left\{{{Set(fold.Term).Latex} : {names} {rows}\right\}}", Level.Atom);
        }

        var limits = fold.Rows is RangeExpr range
            ? $"_{{{names} = {Set(range.First).Latex}}}^{{{Set(range.Last).Latex}}}"
            : $@"_{{{names} \in {Set(fold.Rows).Latex}}}";
        return new(
            $"{(fold.Kind == FoldKind.Sum ? @"\sum" : @"\prod")}{limits} {Operand(Set(fold.Term), Level.Product)}",
            Level.Product
        )
        {
            IsBig = true,
        };
    }

    private Piece Table(TableExpr table)
    {
        var isFlat = !table.Rows.Any(row => row is TupleExpr);
        var rows = table
            .Rows.Take(MostRows)
            .Select(row =>
                row is TupleExpr tuple
                    ? string.Join(" & ", tuple.Items.Select(cell => Set(cell).Latex))
                    : Set(row).Latex
            )
            .Concat(table.Rows.Count > MostRows ? [isFlat ? @"\ldots" : @"\vdots"] : []);
        return new(
            isFlat
                ? $@"\left\{{{string.Join(@",\ ", rows)}\right\}}"
                : $@"\begin{{bmatrix}} {string.Join(@" \\ ", rows)} \end{{bmatrix}}",
            Level.Atom
        );
    }
}
