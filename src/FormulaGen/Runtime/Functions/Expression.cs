namespace FormulaGen.Runtime;

/// <summary>
/// The derivative of a <see cref="Function"/>, as a small tree. The compiler turns it into code, and the slow path
/// integrates it to get a series.
/// </summary>
internal sealed class Expression
{
    private Expression(Operation operation, double number, params Expression[] operands)
    {
        Operation = operation;
        Number = number;
        Operands = operands;
    }

    /// <summary>The function's first argument.</summary>
    public static Expression X { get; } = new(Operation.Input, 0);

    /// <summary>Its second argument.</summary>
    public static Expression Y { get; } = new(Operation.Input, 1);

    /// <summary>Its own value, which many derivatives can reuse.</summary>
    public static Expression Result { get; } = new(Operation.Input, 2);

    public Operation Operation { get; }

    /// <summary>The value of a constant. For an input it is 0, 1 or 2, for X, Y and Result.</summary>
    public double Number { get; }

    public Expression[] Operands { get; }

    public static implicit operator Expression(double constant) => new(Operation.Constant, constant);

    public static Expression operator +(Expression a, Expression b) => Call(Operation.Add, a, b);

    public static Expression operator -(Expression a, Expression b) => Call(Operation.Subtract, a, b);

    public static Expression operator *(Expression a, Expression b) => Call(Operation.Multiply, a, b);

    public static Expression operator /(Expression a, Expression b) => Call(Operation.Divide, a, b);

    public static Expression operator -(Expression a) => Call(Operation.Negate, a);

    public static Expression Call(Operation operation, params Expression[] operands) => new(operation, 0, operands);

    public static Expression Square(Expression a) => a * a;
}
