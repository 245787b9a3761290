using FormulaGen.Compiler.FrontEnd.Syntax;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>The C# types that a body can compute with, in the order of their implicit conversions.</summary>
internal enum Kind
{
    Bool,
    Int32,
    Int64,
    Single,
    Double,
}

/// <summary>A translated expression and its C# type.</summary>
internal sealed record Value(Expr Expr, Kind Kind)
{
    /// <summary>The value if it is known now, as a loop's counter is. A bool is 1 or 0.</summary>
    public double? Constant =>
        Expr switch
        {
            NumberExpr number => number.Value,
            TruthExpr truth => truth.Value ? 1 : 0,
            _ => null,
        };

    public bool IsInteger => Kind is Kind.Int32 or Kind.Int64;

    public static Value Number(double value, Kind type = Kind.Double) => new(new NumberExpr(default, value), type);

    public static Value Truth(bool value) => new(new TruthExpr(default, value), Kind.Bool);

    public static Kind Wider(Value a, Value b) => a.Kind > b.Kind ? a.Kind : b.Kind;
}
