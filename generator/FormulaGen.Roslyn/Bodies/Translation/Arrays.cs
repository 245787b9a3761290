using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>C# code needs an array that has been put in the graph, so the translation must start again.</summary>
internal sealed class ArrayEscapesException(SyntaxNode creation) : Exception
{
    public SyntaxNode Creation { get; } = creation;
}

/// <summary>
/// The arrays and lists that a body makes. Each lives either wholly in the graph, where its elements are variables that
/// may depend on the inputs, or wholly in the prelude, where any C# can use it.
/// </summary>
internal sealed class Arrays(Translator t)
{
    private const int LongestInGraph = 1024;

    // The types of collection expression that keep their elements as they are written.
    private static readonly HashSet<string> _lists =
    [
        .. "Span ReadOnlySpan List IList IReadOnlyList IEnumerable".Split(' '),
        .. "ICollection IReadOnlyCollection ImmutableArray".Split(' '),
    ];

    public static ITypeSymbol? ElementOf(ITypeSymbol? type) =>
        type switch
        {
            IArrayTypeSymbol array => array.ElementType,
            IPointerTypeSymbol pointer => pointer.PointedAtType,
            INamedTypeSymbol { TypeArguments: [var only] } => only,
            _ => null,
        };

    public Value Create(ExpressionSyntax creation)
    {
        var type =
            creation is CollectionExpressionSyntax
                ? t.Stack.ConvertedTypeOf(creation)
                : t.Stack.TypeOf(creation) ?? t.Stack.ConvertedTypeOf(creation);
        var items = creation switch
        {
            StackAllocArrayCreationExpressionSyntax array => array.Initializer?.Expressions,
            ImplicitStackAllocArrayCreationExpressionSyntax array => array.Initializer.Expressions,
            _ => ReadOnlyValues.ItemsOf(creation),
        };
        if (items is not null)
        {
            return Create(creation, type, items);
        }

        var sized = (creation as ArrayCreationExpressionSyntax)?.Type
            ?? (creation as StackAllocArrayCreationExpressionSyntax)?.Type;
        var element = ElementOf(type);
        if (sized is not ArrayTypeSyntax { RankSpecifiers: [{ Sizes: [var size] }] } || element is null)
        {
            return t.Printer.Run(creation) with { IsOwnArray = type is IArrayTypeSymbol { Rank: 1 } };
        }

        var length = t.Expressions.Evaluate(size, t.Sources.IndexType);
        if (length.Constant is >= 0 and <= LongestInGraph and { } count)
        {
            return Create(
                creation,
                type,
                Enumerable.Repeat(t.Conversions.Default(element, creation), (int)count).ToList()
            );
        }

        var code =
            length.IsFixed && creation is ArrayCreationExpressionSyntax
                ? $"new {t.Access.NameOf(element, creation)}[{t.Prelude.Local("length", length.Code!)}]"
                : throw t.Stack.Unsupported(
                    creation,
                    "A formula can make this array only with a constant length of up to "
                        + $"{Numbers.Whole(LongestInGraph)}. Keep a running value instead, or make the array outside."
                );
        return t.State.Run(new StateCode(code, type, "array", creation)) with { IsOwnArray = true };
    }

    public Value Create(SyntaxNode creation, ITypeSymbol? type, IReadOnlyList<ExpressionSyntax> items)
    {
        var isList =
            type is null or IArrayTypeSymbol { Rank: 1 } or IPointerTypeSymbol
            || (Libraries.IsSystem(type) && _lists.Contains(type.Name));
        if (!isList && creation is not InvocationExpressionSyntax)
        {
            return t.Printer.Run((ExpressionSyntax)creation, type);
        }

        return !isList || items.Count > LongestInGraph
            ? throw t.Stack.Unsupported(
                creation,
                "A formula cannot make a table of this shape or size. Make it a static readonly field."
            )
            : Create(
                creation,
                type,
                items
                    .Select(item => t.Places.Hold(t.Expressions.Evaluate(item, t.Stack.Actual(ElementOf(type))), ""))
                    .ToList()
            );
    }

    public Value Create(SyntaxNode creation, ITypeSymbol? type, List<Value> items)
    {
        if (t.Attempt.ArraysInPrelude.Contains(creation))
        {
            return InPrelude(creation, type, items);
        }

        var array = new LocalArray(creation, t.Stack.Actual(ElementOf(type)), items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            t.Paths.Variables[new Cell(array, index)] = items[index];
        }

        return new Value(Kind.Array) { Array = array, Type = type };
    }

    public List<Value> Cells(LocalArray array) =>
        [.. Enumerable.Range(0, array.Length).Select(index => Cell(array, index))];

    public Value Cell(LocalArray array, int index) =>
        t.Paths.Variables.TryGetValue(new Cell(array, index), out var cell) ? cell : Value.Lost;

    /// <summary>A copy of an array of the graph, for code that neither changes it nor keeps it.</summary>
    public Value Snapshot(Value array) => InPrelude(array.Array!.Creation, array.Type, Cells(array.Array));

    private Value InPrelude(SyntaxNode creation, ITypeSymbol? type, List<Value> items)
    {
        var element = ElementOf(type) ?? throw t.Stack.Unsupported(creation);
        var elements = CSharp.List(items.Select(item => t.Printer.CodeAs(item, element, creation)));
        var name = t.Access.NameOf(type!, creation);
        var array =
            $"{t.Access.NameOf(t.Sources.Compilation.CreateArrayTypeSymbol(element), creation)} {{ {elements} }}";
        var isSpan = type!.IsRefLikeType;
        Value made;
        if (isSpan && Value.KindOf(element) != Kind.Object && !t.Prelude.IsInLoop)
        {
            // Only within an expression is a stackalloc a span.
            made = Value.Of(t.Prelude.Local("span", $"true ? stackalloc {array} : default({name})"), type);
            t.Prelude.NoteCall();
        }
        else
        {
            var code = isSpan || type is IArrayTypeSymbol ? $"(({name})new {array})" : $"(({name})[{elements}])";
            made = t.State.Run(new StateCode(code, type, "array", creation));
        }

        return isSpan || type is IArrayTypeSymbol
            ? made with
            {
                IsOwnArray = true,
                Initial = new double?[items.Count],
            }
            : made;
    }
}
