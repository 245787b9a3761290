using FormulaGen.Compiler.Basics.Collections;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Units;

namespace FormulaGen.Compiler.FrontEnd.Syntax;

/// <summary>An expression as written. The parser builds these from text, and the generator from a C# body.</summary>
public abstract record Expr(Extent Extent);

public sealed record NumberExpr(Extent Extent, double Value) : Expr(Extent);

/// <summary>A constant with its unit.</summary>
public sealed record MeasureExpr(Extent Extent, Expr Value, Unit Unit) : Expr(Extent);

/// <summary>A value, converted from the unit that it has to another.</summary>
public sealed record ConvertExpr(Extent Extent, Expr Value, Unit Unit) : Expr(Extent);

public sealed record TruthExpr(Extent Extent, bool Value) : Expr(Extent);

/// <summary>A name, which may be qualified with dots.</summary>
public sealed record NameExpr(Extent Extent, string Name) : Expr(Extent);

/// <param name="Extent">The whole call.</param>
/// <param name="Target">What is called.</param>
/// <param name="Arguments">The arguments.</param>
/// <param name="Labels">The name, or null, of each argument of a C# call that names some.</param>
/// <param name="Overload">The types of the parameters of the method that C# has chosen.</param>
public sealed record CallExpr(
    Extent Extent,
    NameExpr Target,
    EquatableArray<Expr> Arguments,
    EquatableArray<string?> Labels = default,
    string? Overload = null
) : Expr(Extent);

/// <summary>Several results.</summary>
public sealed record TupleExpr(Extent Extent, EquatableArray<Expr> Items) : Expr(Extent);

/// <summary>Rows in square brackets. Each is a number or a tuple.</summary>
public sealed record TableExpr(Extent Extent, EquatableArray<Expr> Rows) : Expr(Extent);

/// <summary>The whole numbers from one to another, as the rows of a sum.</summary>
public sealed record RangeExpr(Extent Extent, Expr First, Expr Last) : Expr(Extent);

public enum FoldKind
{
    Sum,
    Product,

    /// <summary>Each term is a row of a new table.</summary>
    Table,
}

/// <summary>A term for each row of a table, and how the terms are gathered.</summary>
public sealed record FoldExpr(Extent Extent, FoldKind Kind, Expr Term, EquatableArray<NameExpr> Names, Expr Rows)
    : Expr(Extent);

/// <summary>One of several results, by its name, or as Item1 and so on.</summary>
public sealed record MemberExpr(Extent Extent, Expr Tuple, NameExpr Name) : Expr(Extent);

/// <summary>A call of a built-in function that no user's name can hide.</summary>
public sealed record BuiltinExpr(Extent Extent, string Function, EquatableArray<Expr> Arguments) : Expr(Extent);

public sealed record UnaryExpr(Extent Extent, TokenKind Operator, Expr Operand) : Expr(Extent);

public sealed record ConditionalExpr(Extent Extent, Expr Condition, Expr WhenTrue, Expr WhenFalse) : Expr(Extent);

/// <summary>
/// Operands joined by operators of one precedence. It is flat, so that a long sum is not a deep tree.
/// </summary>
public sealed record ChainExpr(Extent Extent, Expr First, EquatableArray<Link> Links) : Expr(Extent)
{
    public bool IsComparison => Links[0].Operator is >= TokenKind.Less and <= TokenKind.NotEqualTo;

    public IEnumerable<Expr> Operands => Links.Select(link => link.Operand).Prepend(First);
}

public readonly record struct Link(TokenKind Operator, Expr Operand);
