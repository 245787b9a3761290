using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Model.Graphs;

/// <summary>What each operation means, on doubles. A condition is 1 or 0.</summary>
public static class Arithmetic
{
    public static double Apply(Op op, Builtin? function, double a, double b, double c) =>
        op switch
        {
            Op.Add => a + b,
            Op.Subtract => a - b,
            Op.Multiply => a * b,
            Op.Divide => a / b,
            Op.Negate => -a,
            Op.Fma => (a * b) + c,
            Op.Call when !function!.Has(Traits.Blends) => function.Evaluate(a, b),
            Op.Select or Op.Call => a != 0 ? b : c,
            Op.Less => a < b ? 1 : 0,
            Op.LessOrEqual => a <= b ? 1 : 0,
            Op.Equal => a == b ? 1 : 0,
            Op.And => a != 0 && b != 0 ? 1 : 0,
            Op.Or => a != 0 || b != 0 ? 1 : 0,
            Op.Not => a == 0 ? 1 : 0,
            Op.Implies => a == 0 || b != 0 ? 1 : 0,
            Op.Ordinary => Doubles.IsOrdinary(a) ? 1 : 0,
            Op.Finite => Doubles.IsFinite(a + b + c) ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(op), op, "Not a plain operation."),
        };

    /// <summary>What an operation does wrong with these operands, such as "divides by zero", or null.</summary>
    public static string? Fault(Op op, Builtin? function, double a, double b) =>
        op == Op.Divide && b == 0 ? "divides by zero" : function?.Fault?.Invoke(a, b);
}
