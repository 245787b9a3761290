namespace FormulaGen.Compiler.Model.Graphs;

public enum Op
{
    Constant,
    Parameter,
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,

    /// <summary>a*b + c.</summary>
    Fma,

    /// <summary>A built-in function.</summary>
    Call,

    /// <summary>condition ? a : b. Only the branch taken counts.</summary>
    Select,

    /// <summary>
    /// The root of an equation. The operands are the start, the two bounds, and what the equation captures.
    /// </summary>
    Solve,

    /// <summary>
    /// One unknown of a system, which its <see cref="Unknown"/> says. The operands are the starts, the lower bounds,
    /// the upper bounds and the captures.
    /// </summary>
    Root,

    /// <summary>
    /// The derivative of a <see cref="Graphs.Routine"/>. The operands are whether the chain rule holds, what it gives,
    /// the variable and the captures. Where that fails or is not finite, the derivative is a limit.
    /// </summary>
    Slope,

    /// <summary>
    /// A solve or a loop, lowered to a step that is repeated. A solve is NaN where it does not settle.
    /// </summary>
    Iterate,

    /// <summary>
    /// A <see cref="LoopBody"/>. The operands are where its first row is, its starts, and its captures.
    /// </summary>
    Loop,

    /// <summary>
    /// An <see cref="Graphs.OpenLoop"/>. The operands are where its first row is, and then the variable, the start and
    /// the next value of each carried value.
    /// </summary>
    OpenLoop,

    /// <summary>One of the values that a loop ends with. The payload is its number.</summary>
    Part,

    /// <summary>
    /// A <see cref="Graphs.Table"/>, while it is being bound. Unless all are constant, its cells are the operands.
    /// </summary>
    Table,

    /// <summary>Several results, while they are being bound. The payload is their names.</summary>
    Tuple,

    // The rest are conditions.
    Truth,
    Flag,
    Less,
    LessOrEqual,
    Equal,
    And,
    Or,
    Not,

    /// <summary>!a || b. Like a branch of a select, b counts only where a holds.</summary>
    Implies,

    /// <summary>The sum of any number of operands is neither NaN nor infinite.</summary>
    Finite,

    /// <summary>A number is zero, NaN, or of a size that a region admits.</summary>
    Ordinary,
}

/// <summary>
/// One operation. A <see cref="Graph"/> makes each only once, so equal expressions are the same object.
/// </summary>
public sealed class Node
{
    internal Node(int id, Op op, Node[] operands, double value, object? payload)
    {
        Id = id;
        Op = op;
        Operands = operands;
        Value = value;
        Payload = payload;
    }

    /// <summary>Unique in its graph, and greater than the ids of its operands.</summary>
    public int Id { get; }

    public Op Op { get; }

    public IReadOnlyList<Node> Operands { get; }

    /// <summary>The value of a constant, 0 or 1 for a truth value, or the index of a parameter or flag.</summary>
    public double Value { get; }

    public object? Payload { get; }

    public int Index => (int)Value;

    public Builtin? Function => Payload as Builtin;

    public Equation Equation => (Equation)Payload!;

    /// <summary>The equations of a solve or a root, or the function of a slope.</summary>
    public Routine Routine => (Payload as Unknown)?.System ?? (Payload as Equation)?.Routine ?? (Routine)Payload!;

    /// <summary>Whether it is the root of one equation or of several.</summary>
    public bool IsSolved => Op is Op.Solve or Op.Root;

    /// <summary>For a root or a slope: where its captures begin among its operands.</summary>
    public int FirstCapture => Equation.FirstCapture * (Op == Op.Root ? Routine.Variables : 1);

    /// <summary>For a root: its bounds.</summary>
    public (Node Low, Node High) Bounds =>
        Payload is Unknown { System.Variables: var count, Index: var k }
            ? (this[count + k], this[(2 * count) + k])
            : (this[1], this[2]);

    /// <summary>
    /// Whether it is more than an operation on its operands' numbers, as a solve, a loop or a table is.
    /// </summary>
    public bool IsCompound => Graph.IsCompound(Op);

    public bool IsCondition => Graph.IsCondition(Op);

    public bool IsComparison => Op is Op.Less or Op.LessOrEqual or Op.Equal;

    public bool IsConstant => Op is Op.Constant or Op.Truth;

    public bool IsInput => Op is Op.Parameter or Op.Flag;

    /// <summary>Whether it comes from <see cref="Graph.Unknown()"/>, as the variable of a loop does.</summary>
    public bool IsUnknown => Op == Op.Parameter && Index < 0;

    public Node this[int operand] => Operands[operand];

    public bool Is(double value) => IsConstant && Value == value;

    // Hashing by id keeps the order of every set, and with it the output, the same on each run.
    public override int GetHashCode() => Id;

    public override bool Equals(object? obj) => ReferenceEquals(this, obj);
}
