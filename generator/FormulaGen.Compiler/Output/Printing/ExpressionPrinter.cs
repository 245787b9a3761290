using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Passes.Solving;
using FormulaGen.Runtime;

namespace FormulaGen.Compiler.Output.Printing;

internal enum Dialect
{
    /// <summary>Doubles and System.Math: what the analyzers compute.</summary>
    Exact,

    /// <summary>Doubles and the runtime's own functions: the same bits as the vector code.</summary>
    Scalar,

    Vector,

    /// <summary>Floats, for a guess: the same bits as the next.</summary>
    ScalarFloats,

    VectorFloats,
}

/// <summary>Prints nodes as C# expressions. A node in <paramref name="locals"/> prints as its name.</summary>
internal sealed class ExpressionPrinter(
    Dialect dialect,
    IReadOnlyDictionary<Node, string> locals,
    Func<Node, IReadOnlyList<string>, string>? solve = null,
    Func<Table, string>? column = null
)
{
    private const int Conditional = 0,
        Or = 1,
        And = 2,
        Comparison = 3,
        Sum = 4,
        Product = 5,
        Unary = 6,
        Primary = 7;

    // In operations. A part of a condition has no meaning of its own to be named for, so it may grow longer.
    private const int LargestInline = 12;
    private const int LargestInlineCondition = 30;

    /// <summary>
    /// Gives the variable that has a column of a held table already, by its handle and number, or null.
    /// </summary>
    public Func<Node, int, string?>? HeldColumns { get; init; }

    /// <summary>In scalar code: the variable that has the held tables.</summary>
    public string? Tables { get; init; }

    private bool IsVector => dialect is Dialect.Vector or Dialect.VectorFloats;

    private bool InFloats => dialect is Dialect.ScalarFloats or Dialect.VectorFloats;

    // The runtime's class of basic operations.
    private string Basics =>
        InFloats ? "FG::Floats"
        : IsVector ? "FG::Simd"
        : "FG::Scalar";

    /// <summary>The nodes that get a local: those shared or named, and enough others to keep each line short.</summary>
    public static HashSet<Node> ChooseLocals(IEnumerable<Node> order, Func<Node, bool> isNeeded)
    {
        var locals = new HashSet<Node>();
        var sizes = new Dictionary<Node, int>();
        foreach (var node in order.Where(node => node.Operands.Count > 0))
        {
            var size =
                (node.Op is Op.Call or Op.Fma or Op.Select ? 3 : 1)
                + node.Operands.Sum(operand => sizes.TryGetValue(operand, out var inner) ? inner : 0);
            if (isNeeded(node) || size >= (node.Op is Op.And or Op.Or ? LargestInlineCondition : LargestInline))
            {
                locals.Add(node);
            }
            else
            {
                sizes[node] = size;
            }
        }

        return locals;
    }

    /// <summary>A name from the content, so that all the code of a formula agrees on it.</summary>
    public static string NameOf(Table column) => "Column_" + column.Key.Substring(0, 12);

    public static string FindColumn(string handle, int column, string? tables = null) =>
        $"{tables ?? "FG::Table"}.Column({handle}, {Numbers.Whole(column)} /* {(TableColumn)column} */)";

    /// <summary>The value of a node.</summary>
    public string Use(Node node) => Operand(node, Conditional);

    public string Negated(Node condition) =>
        condition.Op == Op.Not && !locals.ContainsKey(condition) ? Operand(condition[0], Unary)
        : condition.Op == Op.Equal && condition[0] == condition[1] && !IsVector && !locals.ContainsKey(condition)
            ? $"double.IsNaN({Use(condition[0])})"
        : "!" + Operand(condition, Unary);

    /// <summary>The value of a node, in brackets unless a dot can follow it as it is.</summary>
    public string Receiver(Node node) => Operand(node, Primary);

    /// <summary>The expression that computes a node, even if it has a name.</summary>
    public string Define(Node node) => Print(node).Text;

    private string Operand(Node node, int context)
    {
        var (text, precedence) = locals.TryGetValue(node, out var name) ? (name, Primary) : Print(node);
        return precedence < context ? $"({text})" : text;
    }

    private (string Text, int Precedence) Print(Node node) =>
        node.Op switch
        {
            Op.Constant => (Number(node.Value), 1 / node.Value < 0 ? Unary : Primary),
            Op.Truth => (node.Is(0) ? "false" : "true", Primary),
            Op.Add => Binary(node, "+", Sum),
            Op.Subtract => Binary(node, "-", Sum),
            Op.Multiply => Binary(node, "*", Product),
            Op.Divide => Binary(node, "/", Product),
            Op.Negate => ("-" + Operand(node[0], Primary), Unary),
            Op.Equal when node[0] == node[1] => IsVector
                ? ($"{Basics}.IsNumber({Use(node[0])})", Primary)
                : ($"!double.IsNaN({Use(node[0])})", Unary),
            Op.Less when node[0] == node[1] => (
                $"{Operand(node[0], Sum)} < {Number(double.NegativeInfinity)}",
                Comparison
            ),
            Op.LessOrEqual when node[0] == node[1] => (
                $"{Operand(node[0], Sum)} <= {Number(double.PositiveInfinity)}",
                Comparison
            ),
            Op.Less => Binary(node, "<", Comparison),
            Op.LessOrEqual => Binary(node, "<=", Comparison),
            Op.Equal => Binary(node, "==", Comparison),
            Op.And when IsVector => (string.Join(" & ", Conjuncts(node).Select(each => Operand(each, Unary))), And),
            Op.Or when IsVector => ($"{Operand(node[0], Unary)} | {Operand(node[1], Unary)}", Or),
            Op.And => (string.Join(" && ", Conjuncts(node).Select(each => Operand(each, Comparison))), And),
            Op.Or => Binary(node, "||", Or),
            Op.Not => (Negated(node[0]), Unary),
            Op.Implies => ($"{Negated(node[0])} {(IsVector ? "|" : "||")} {Operand(node[1], Unary)}", Or),
            Op.Ordinary => Call(Basics + ".IsOrdinary", node),
            Op.Finite => ($"{Basics}.IsFinite({Total(node.Operands)})", Primary),
            Op.Select when !IsVector => (
                $"{Operand(node[0], Or)} ? {Operand(node[1], Or)} : {Use(node[2])}",
                Conditional
            ),
            Op.Select => Call(Basics + ".Select", node),
            Op.Fma => Call(Basics + ".Fma", node),
            Op.Call when node.Function == Intrinsics.Narrowed => (Receiver(node[0]), Primary),
            Op.Part when node[0].Payload is LoopPass { Carried.Count: 1 } => (Receiver(node[0]), Primary),
            Op.Call when node.Function!.Original is { } original => (
                $"{Basics}.AsWritten({Numbers.Whole((int)original.Operation)} /* {original.Name} */, "
                    + $"{CSharp.List(node.Operands.Select(Use))})",
                Primary
            ),
            Op.Part => ($"{Receiver(node[0])}.Item{Numbers.Whole((int)node.Payload! + 1)}", Primary),
            Op.Call when node.Function!.Column is { } table => (
                $"FG::Table.{node.Function.Method}({(column ?? NameOf)(table)}, {Use(node[0])})",
                Primary
            ),
            Op.Call when node.Function!.HeldColumn is { } held => (
                $"FG::Table.{node.Function.Method}({HeldColumn(node[1], held)}, {Use(node[0])})",
                Primary
            ),
            Op.Call => Call($"{Library(node.Function!)}.{node.Function!.Method}", node),
            _ => (solve!(node, [.. node.Operands.Select(Use)]), Primary),
        };

    /// <summary>The sum of some nodes.</summary>
    public string Total(IEnumerable<Node> terms) => string.Join(" + ", terms.Select(term => Operand(term, Product)));

    private IEnumerable<Node> Conjuncts(Node conjunction) =>
        conjunction
            .Operands.SelectMany(each => each.Op == Op.And && !locals.ContainsKey(each) ? Conjuncts(each) : [each])
            .Distinct();

    private string HeldColumn(Node handle, int number) =>
        HeldColumns?.Invoke(handle, number) ?? FindColumn(Use(handle), number, Tables);

    private string Number(double value) => InFloats ? CSharp.Float((float)value) : CSharp.Number(value);

    private string Library(Builtin function) =>
        !IsVector && !InFloats && UsesSystemMath(function) ? "Sys::Math"
        : function.IsElementary ? "FG::Fast"
        : Basics;

    // The runtime's square root has the same bits, and overlaps better with the code around it.
    private bool UsesSystemMath(Builtin function) =>
        dialect == Dialect.Exact
            ? function.Has(Traits.InSystemMath)
            : function.Has(Traits.InSystemMath) && function.Has(Traits.Exact) && function != Builtins.Sqrt;

    private (string, int) Binary(Node node, string symbol, int precedence) =>
        ($"{Operand(node[0], precedence)} {symbol} {Operand(node[1], precedence + 1)}", precedence);

    private (string, int) Call(string method, Node node) =>
        ($"{method}({CSharp.List(node.Operands.Select(Use))})", Primary);
}
