using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// Reads state at a place that depends on the inputs: in a curve, a grid, an array or a list. The prelude holds the
/// table, and the graph looks in it by its handle.
/// </summary>
internal sealed class Lookups(Translator t)
{
    // The parameter of the lambda that reads a number from an entry of a list.
    private const string Entry = "entry_";

    /// <summary>Whether the body has an index that another <see cref="Indexing"/> would treat otherwise.</summary>
    public bool HasMetIndex { get; private set; }

    /// <summary>Null unless it is a call, on the inputs, of At or of a binary search among doubles.</summary>
    public Value? Invoke(CallSite site)
    {
        var method = site.Method;
        var role = Signatures.TableRoleOf(method.ContainingType);
        var isSearch = method.Name == nameof(Array.BinarySearch) && Libraries.IsSystem(method.ContainingType);
        if (!(isSearch || (role is not null && method.Name == "At")) || t.Calls.IsFixed(site))
        {
            return null;
        }

        List<Value> operands = [.. site.Arguments.Select(argument => argument.Value)];
        operands.InsertRange(0, site.Use.Receiver is { } receiver ? [receiver.Read()] : []);
        var table = t.Stack.Usable(operands[0], site.Call);
        if (!isSearch)
        {
            var function = role == Role.Curve ? HeldLookups.Curve : HeldLookups.Grid;
            return t.Paths.Distribute(table, each =>
                Call(function, site.Call, [.. operands.Skip(1), HandleOf(each, method.ContainingType, site.Call)])
            );
        }

        return operands is [_, { Kind: Kind.Double } x]
            ? t.Paths.Distribute(table, each => Search(each.Original ?? each, t.Values.Keep(x), site.Call))
            : throw t.Stack.Unsupported(
                site.Call,
                "A formula can search only a whole array or list of doubles, as in Array.BinarySearch(xs, x). "
                    + "Write that."
            );
    }

    /// <summary>The handle of a curve or a grid.</summary>
    public Value HandleOf(Value table, ITypeSymbol type, SyntaxNode syntax) =>
        table.Expr is { } option ? Value.Varying(option)
        : t.Printer.IsFixed(table)
            ? Hold(CSharp.Hold($"({Signatures.TypeName(type)}){t.Printer.CodeAs(table, type, syntax)}"), new(), syntax)
        : throw t.Stack.Unsupported(
            syntax,
            $"Which {type.Name} this is depends on the inputs. Choose with 'if', and call At in each branch."
        );

    /// <summary>An element of a list, or of a list that is itself an element.</summary>
    public Value At(Value list, Value index, ITypeSymbol? type, SyntaxNode syntax)
    {
        if (list is { Kind: Kind.Element, Items: [var outer, var row] })
        {
            return list.Path == Entry && outer.Type is IArrayTypeSymbol { Rank: 1 } && list.Type is IArrayTypeSymbol
                    ? InRows(outer, row, index, type, syntax)
                : index.Constant is not null ? Follow(outer, row, $"{list.Path}[{index.Code}]", type, syntax)
                : throw Refused(syntax);
        }

        RequireLookups(syntax);

        // A list that is null has no element, so its length can be read whether or not any input gets here.
        var length = list is { Initial: null, Type: IArrayTypeSymbol or { Name: "List" } }
            ? Read(
                $"({list.Code}?.{Elements.CountOf(list)} ?? 0)",
                t.Sources.IndexType,
                "length",
                Contents(list),
                syntax
            )
            : t.Elements.Length(list, syntax);
        t.Elements.ThrowIfOutside(index, length);
        return Follow(list, index, Entry, type, syntax);
    }

    /// <summary>An element of an array of two dimensions, or of an array of arrays.</summary>
    public Value InRows(Value rows, Value row, Value column, ITypeSymbol? type, SyntaxNode syntax)
    {
        RequireLookups(syntax);
        var code = t.Printer.CodeAs(rows, rows.Type, syntax);

        var layout = rows.Type is IArrayTypeSymbol { Rank: 1 } ? "OfArrays" : "OfMatrix";
        var width = Read($"FG::Table.Width{layout}({code})", t.Sources.IndexType, "width", Contents(rows), syntax);
        t.Elements.ThrowIfOutside(column, width);
        t.Elements.ThrowIfOutside(
            row,
            Read($"({code}?.GetLength(0) ?? 0)", t.Sources.IndexType, "height", Contents(rows), syntax)
        );
        var extent = t.Stack.ExtentOf(syntax);
        var start = t.Values.Real(extent, TokenKind.Times, row, width);
        var index = t.Values.Keep(t.Values.Real(extent, TokenKind.Plus, start, column), "index");
        return Follow(rows with { Layout = layout }, index, Entry, type, syntax);
    }

    /// <summary>A field or a property of an element.</summary>
    public Value Member(Value element, MemberUse use, ITypeSymbol? type, Footprint footprint) =>
        footprint.IsPure
            ? Follow(
                element,
                t.Access.Reference(use, new Value(Kind.Object) { Code = element.Path, Type = element.Type }, null),
                type,
                use.Name
            )
            : throw Refused(use.Name);

    /// <summary>Whatever some code leads to from an entry of an element's list.</summary>
    public Value Follow(Value element, string path, ITypeSymbol? type, SyntaxNode syntax) =>
        Follow(element.Items[0], element.Items[1], path, type, syntax);

    public FormulaException Refused(SyntaxNode syntax) =>
        t.Stack.Unsupported(
            syntax,
            "This index depends on the inputs. Such an index can only read numbers, or the plain fields and properties "
                + "of elements, from an array or a list that is state. Copy the numbers into such an array first."
        );

    private static Footprint Contents(Value list) =>
        new()
        {
            Reads =
            {
                Footprint.ContentsOf(list.Type!),
                Footprint.ContentsOf(Arrays.ElementOf(list.Type) is IArrayTypeSymbol inner ? inner : list.Type!),
            },
        };

    private void RequireLookups(SyntaxNode syntax)
    {
        HasMetIndex = true;
        if (t.Attempt.Indexing == Indexing.Never)
        {
            throw Refused(syntax);
        }
    }

    private Value Follow(Value list, Value index, string path, ITypeSymbol? type, SyntaxNode syntax)
    {
        var kind = Value.KindOf(type);
        if (type is INamedTypeSymbol { IsTupleType: true, TupleElements: var items })
        {
            return new Value(Kind.Tuple)
            {
                Items =
                [
                    .. items.Select(
                        (item, k) => Follow(list, index, $"{path}.Item{Numbers.Whole(k + 1)}", item.Type, syntax)
                    ),
                ],
            };
        }

        if (kind == Kind.Object)
        {
            return new Value(Kind.Element)
            {
                Items = [list, index],
                Path = path,
                Type = type,
            };
        }

        var read = kind == Kind.Bool ? path + " ? 1 : 0" : $"(double){path}";
        var number = Call(
            HeldLookups.Element,
            syntax,
            index,
            Column(list, path == Entry && kind == Kind.Double ? Entry : read, syntax)
        );
        return kind == Kind.Bool
            ? t.Values.Compare(TokenKind.EqualTo, number, Value.Number(1))
            : number with
            {
                Kind = kind,
            };
    }

    // The handle of one number from each entry of a list.
    private Value Column(Value list, string number, SyntaxNode syntax)
    {
        var code = t.Printer.CodeAs(list, list.Type, syntax);
        var isFlattened = list.Layout is not null;
        if (
            t.Attempt.Indexing == Indexing.InPlace
            && number == Entry
            && !isFlattened
            && list is { Type: IArrayTypeSymbol, IsOwnArray: false }
        )
        {
            t.State.ReadLate(Contents(list), syntax);
            return Hold(CSharp.Hold(code), Contents(list), syntax);
        }

        var (method, source) = list.Type switch
        {
            _ when isFlattened => ("Copy" + list.Layout, code),
            { Name: "ImmutableArray" } => ("Copy", code + ".AsSpan()"),
            IArrayTypeSymbol or { IsRefLikeType: true } => (
                "Copy",
                $"(Sys::ReadOnlySpan<{t.Access.NameOf(Arrays.ElementOf(list.Type)!, syntax)}>){code}"
            ),
            _ => ("CopyOfList", code),
        };
        return Hold($"{CSharp.HoldTable}{method}({source}, {Entry} => {number})", Contents(list), syntax);
    }

    // As Array.BinarySearch: the index of x, or else the complement of where it belongs.
    private Value Search(Value list, Value x, SyntaxNode syntax)
    {
        if (Value.KindOf(Arrays.ElementOf(list.Type)) != Kind.Double || list.Kind == Kind.Element)
        {
            throw Refused(syntax);
        }

        RequireLookups(syntax);
        var extent = t.Stack.ExtentOf(syntax);
        var handle = Column(list, Entry, syntax);
        var after = Call(HeldLookups.BinarySearch, syntax, x, handle);
        var before = t.Values.Keep(t.Values.Real(extent, TokenKind.Minus, after, Value.Number(1)));
        var isFound = t.Values.And(
            t.Values.Compare(TokenKind.Greater, after, Value.Number(0)),
            t.Values.Compare(TokenKind.EqualTo, Call(HeldLookups.Element, syntax, before, handle), x)
        );
        var complement = t.Values.Real(extent, TokenKind.Minus, Value.Number(-1), after);
        return t.Values.Keep(t.Values.Choose(isFound, before, complement)) with
        {
            Kind = Kind.Int32,
            Bound = int.MaxValue - 64,
        };
    }

    private Value Call(Builtin function, SyntaxNode syntax, params Value[] arguments) =>
        t.Values.Keep(t.Values.Call(t.Stack.ExtentOf(syntax), function.Name, arguments));

    private Value Hold(string code, Footprint reads, SyntaxNode syntax) =>
        Read(code, t.Sources.Compilation.GetSpecialType(SpecialType.System_Double), "table", reads, syntax);

    private Value Read(string code, ITypeSymbol type, string hint, Footprint reads, SyntaxNode syntax) =>
        t.State.Run(
            new StateCode(code, type, hint, syntax)
            {
                IsPure = true,
                IsHarmless = true,
                Footprint = new(() => reads),
            }
        );
}
