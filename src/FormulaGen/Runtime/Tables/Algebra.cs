namespace FormulaGen.Runtime;

/// <summary>
/// The arithmetic that prepares a table. It is on doubles where the values are known, and in the compiler on graph
/// nodes where they are expressions.
/// </summary>
internal abstract class Algebra<T>
{
    public abstract T Of(double number);

    public abstract T Apply(Operation operation, T a, T b);

    /// <summary>a &lt; b ? then : otherwise.</summary>
    public abstract T IfLess(T a, T b, T then, T otherwise);

    public T Apply(Operation function, T a) => Apply(function, a, a);

    public T Add(T a, T b) => Apply(Operation.Add, a, b);

    public T Subtract(T a, T b) => Apply(Operation.Subtract, a, b);

    public T Multiply(double a, T b) => Apply(Operation.Multiply, Of(a), b);

    public T Divide(T a, double b) => Apply(Operation.Divide, a, Of(b));

    public T Divide(T a, T b) => Apply(Operation.Divide, a, b);
}

internal sealed class DoubleAlgebra : Algebra<double>
{
    public static DoubleAlgebra Instance { get; } = new();

    public override double Of(double number) => number;

    public override double Apply(Operation operation, double a, double b) => LiteralMath.Apply(operation, a, b);

    public override double IfLess(double a, double b, double then, double otherwise) => a < b ? then : otherwise;
}
