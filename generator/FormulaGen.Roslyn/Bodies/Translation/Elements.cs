using System.Collections.Immutable;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Reads and writes the elements of arrays, spans and lists, and goes through them.</summary>
internal sealed class Elements(Translator t)
{
    // From a short list of a known length, an index on the inputs chooses by comparing, with no lookup. Only then can
    // the build check a claim, so where there may be one, a longer list is treated so too.
    private int LongestCompared => t.Attempt is { AssumesInitialisers: true, Indexing: Indexing.Never } ? 1024 : 16;

    /// <summary>
    /// The property that counts the elements of a list, or null if it has no indexer that is known to match it.
    /// </summary>
    public static string? CountOf(Value list) =>
        list.Array is not null || list.Type is IArrayTypeSymbol { Rank: 1 }
            ? "Length"
            : (Libraries.IsSystem(list.Type) ? list.Type!.Name : null) switch
            {
                "Span" or "ReadOnlySpan" or "ImmutableArray" => "Length",
                "List"
                or "IList"
                or "IReadOnlyList"
                or "ReadOnlyCollection" when Arrays.ElementOf(list.Type) is not null => "Count",
                _ => null,
            };

    public Place PlaceOf(ElementAccessExpressionSyntax access)
    {
        var holder = t.Places.Of(access.Expression);
        var list = t.Stack.Usable(t.Values.Keep(holder.Read()), access.Expression);
        var type = t.Stack.TypeOf(access);
        var written = Expressions.Unwrapped(access.ArgumentList.Arguments[0].Expression);
        var fromEnd = written is PrefixUnaryExpressionSyntax { OperatorToken.Text: "^" } last ? last.Operand : null;
        var indexType = t.Stack.ConvertedTypeOf(fromEnd ?? written);
        var isList = CountOf(list with { Type = list.Type ?? holder.Type }) is not null;
        if (!isList || !(indexType is null || Numeric.IsNumber(indexType)))
        {
            return Place.Temporary(Indexer(access, holder, type), type);
        }

        var given = t.Values.Keep(
            t.Expressions.Evaluate(
                fromEnd ?? written,
                Value.KindOf(indexType) == Kind.Object
                    ? t.Sources.Compilation.GetSpecialType(SpecialType.System_Int64)
                    : null
            )
        );
        t.Stack.Usable(given, written);
        return new Place(type, () => t.Paths.Distribute(list, each => At(each, IndexIn(each), type, access)))
        {
            Write = IsOwn(list)
                ? value => t.Paths.Distribute(list, each => Write(each, IndexIn(each), value, access))
                : null,
            Key =
                list.Array is { } array && fromEnd is null && given.Constant is { } index
                    ? new Cell(array, (int)index)
                    : null,
            Location =
                list.Array is null && list.Type is IArrayTypeSymbol or { Name: "Span" }
                    ? () => Element(list, IndexIn(list), access)
                    : null,
        };

        Value IndexIn(Value each) =>
            fromEnd is null ? given : t.Values.Keep(t.Operators.Binary(written, "-", Length(each, access), given));
    }

    public Value Length(Value list, SyntaxNode syntax) =>
        (list.Array?.Length ?? list.Initial?.Count) is { } known ? Value.Integer(known)
        : list.Kind == Kind.Element
            ? t.Lookups.Follow(list, $"{list.Path}.{CountOf(list)}", t.Sources.IndexType, syntax)
        : t.State.Run(
            ReadOf(list, $"{list.Code}.{CountOf(list)}", t.Sources.IndexType, syntax) with
            {
                Hint = "length",
                IsSteady = true,
                Precondition = list.Type is IArrayTypeSymbol or { Name: "List" } ? $"{list.Code} != null" : null,
            }
        );

    public Value At(Value list, Value index, ITypeSymbol? type, SyntaxNode syntax)
    {
        var length = list.Array?.Length ?? list.Initial?.Count;
        var isInside = index.Constant >= 0 && index.Constant < length;
        if (list.Array is { } array && isInside)
        {
            return t.Arrays.Cell(array, (int)index.Constant!);
        }

        if (list.Kind == Kind.Element || (list.Array is null && !index.IsFixed && !(length <= LongestCompared)))
        {
            return t.Lookups.At(list, index, type, syntax);
        }

        if (length is { } count && (list.Array is not null || !index.IsFixed))
        {
            ThrowIfOutside(index, Value.Integer(count));
            var none = type is null ? Value.Number(0) : t.Conversions.Default(type, syntax);
            return Enumerable
                .Range(0, count)
                .Select(k => Value.Integer(k))
                .Aggregate(count == 0 ? none : Value.Unassigned, (other, k) =>
                    t.Values.Keep(
                        t.Values.Choose(t.Values.Compare(TokenKind.EqualTo, index, k), At(list, k, type, syntax), other)
                    )
                );
        }

        var isCheap = list.Type is IArrayTypeSymbol or { Name: "List" or "Span" or "ReadOnlySpan" };
        var exists = list.Type!.IsReferenceType ? $"{list.Code} != null && " : "";
        var read = t.State.Run(
            ReadOf(list, Element(list, index, syntax), type, syntax) with
            {
                IsHarmless = isInside && !list.IsOwnArray,
                Precondition = isCheap
                    ? $"{exists}{index.Code} >= 0 && {index.Code} < {list.Code}.{CountOf(list)}"
                    : null,
            }
        );
        return isInside && list.Initial![(int)index.Constant!] is { } initial && read.Kind == Kind.Double
            ? t.Values.Assuming(read, initial)
            : read;
    }

    /// <summary>A loop over a collection.</summary>
    /// <param name="collection">The collection.</param>
    /// <param name="syntax">Where it stands.</param>
    /// <param name="pattern">How a foreach goes through it, or null to use its IEnumerable.</param>
    /// <param name="pass">What to do with an element, of some type.</param>
    public void ForEach(
        Value collection,
        SyntaxNode syntax,
        ForEachStatementInfo? pattern,
        Action<Value, ITypeSymbol?> pass
    ) => t.Paths.Distribute(t.Stack.Usable(t.Values.Keep(collection), syntax), list =>
        {
            if (list.Kind == Kind.Query)
            {
                t.Queries.ForEach(list, syntax, pass);
            }
            else if (CountOf(list.Original ?? list) is not null)
            {
                // An indexer serves where there is one, because an enumerator may allocate.
                ByIndex(t.Values.Keep(list.Original ?? list), syntax, pass);
            }
            else
            {
                ByEnumerator(list, syntax, pattern, pass);
            }

            return Value.Unassigned;
        });

    private static bool IsOwn(Value list) =>
        list.Kind == Kind.Choice
            ? IsOwn(list.Items[1]) && IsOwn(list.Items[2])
            : list.Array is not null || list.IsOwnArray;

    private static StateCode ReadOf(Value list, string code, ITypeSymbol? type, SyntaxNode syntax) =>
        new(code, type, "element", syntax)
        {
            IsPure = list.Type is IArrayTypeSymbol || Libraries.IsCollection(list.Type),
            Footprint = new(() => new() { Reads = { Footprint.ContentsOf(list.Type!) }, IsOpaque = true }),
        };

    private string Element(Value list, Value index, SyntaxNode syntax) =>
        index.IsFixed ? $"{t.Printer.CodeAs(list, list.Type, syntax)}[{index.Code}]" : throw t.Lookups.Refused(syntax);

    public void ThrowIfOutside(Value index, Value length) =>
        t.Paths.Throw(
            t.Values.Or(
                t.Values.Compare(TokenKind.Less, index, Value.Integer(0)),
                t.Values.Compare(TokenKind.GreaterOrEqual, index, length)
            )
        );

    private Value Write(Value list, Value index, Value value, SyntaxNode syntax)
    {
        value = t.Places.Hold(value, "");
        if (list.Array is not { } array)
        {
            var code =
                value.IsFixed && index.IsFixed
                    ? $"{Element(list, index, syntax)} = {t.Printer.CodeAs(value, Arrays.ElementOf(list.Type), syntax)}"
                    : throw t.Stack.Unsupported(
                        syntax,
                        "This array is used by C# that the formula cannot read, or has no constant length. So it "
                            + "cannot hold what depends on the inputs. Keep those values in an array of their own."
                    );
            var footprint = new Footprint { Writes = { Footprint.ContentsOf(list.Type!) } };
            return t.State.Run(new StateCode(code, null, null, syntax) { Footprint = new(() => footprint) });
        }

        ThrowIfOutside(index, Value.Integer(array.Length));
        foreach (var k in Enumerable.Range(0, array.Length).Where(k => index.Constant is null || index.Constant == k))
        {
            var isChosen = t.Values.Compare(TokenKind.EqualTo, index, Value.Integer(k));
            t.Paths.Variables[new Cell(array, k)] = t.Values.Keep(
                t.Values.Choose(isChosen, value, t.Arrays.Cell(array, k))
            );
        }

        return Value.Unassigned;
    }

    // Any other indexer, a range, or an array of several dimensions.
    private Value Indexer(ElementAccessExpressionSyntax access, Place holder, ITypeSymbol? type)
    {
        var target = t.Stack.Usable(t.Values.Keep(holder.Read()), access.Expression);
        var written = access.ArgumentList.Arguments;
        var indexes = written.Select(argument => t.Values.Keep(t.Expressions.Evaluate(argument.Expression))).ToList();
        if (!indexes.TrueForAll(t.Printer.IsFixed))
        {
            return holder.Type is IArrayTypeSymbol { Rank: 2 }
                ? t.Paths.Distribute(target, each => t.Lookups.InRows(each, indexes[0], indexes[1], type, access))
                : throw t.Lookups.Refused(written[indexes.FindIndex(index => !t.Printer.IsFixed(index))]);
        }

        var arguments = written.Zip(indexes, (argument, index) =>
            argument.NameColon?.Name.Identifier.Text
            + (argument.NameColon is null ? "" : ": ")
            + t.Printer.CodeAs(index, t.Stack.ConvertedTypeOf(argument.Expression), argument)
        );
        var brackets = $"[{CSharp.List(arguments)}]";
        var getter = (t.Stack.SymbolOf(access) as IPropertySymbol)?.GetMethod;
        if (getter is not null && !t.Access.Allows(getter, holder.Type))
        {
            throw t.Access.Inaccessible(getter.AssociatedSymbol!, access);
        }

        var footprint = getter is null
            ? Footprint.Reading(Footprint.ContentsOf(holder.Type ?? throw t.Stack.Unsupported(access)))
            : Footprints.Of(getter, [holder.Type], t.Sources);

        // A range of an array is a new array.
        var isPure = footprint.IsPure && !(getter is null && access.ArgumentList.Arguments.Count == 1);
        return t.Paths.Distribute(target, each =>
        {
            var (code, writeBack) =
                holder.Type is { IsValueType: true, IsReadOnly: false } && !isPure
                    ? t.Places.Borrow(holder with { Read = () => each }, access)
                    : (t.Printer.CodeAs(each, holder.Type, access), () => { });
            var result = t.State.Run(
                new StateCode(code + brackets, type, "element", access)
                {
                    IsPure = isPure,

                    Footprint = new(() => footprint),
                }
            );
            writeBack();
            return result;
        });
    }

    private void ByIndex(Value list, SyntaxNode syntax, Action<Value, ITypeSymbol?> pass)
    {
        var position = new object();
        var type = list.Array is { } array ? array.Element : Arrays.ElementOf(list.Type);
        t.Paths.Variables[position] = Value.Integer(0);
        t.Loops.Run(
            new(
                syntax,
                () => t.Values.Compare(TokenKind.Less, t.Paths.Variables[position], Length(list, syntax)),
                () => pass(At(list, t.Paths.Variables[position], type, syntax), type),
                () =>
                    t.Paths.Variables[position] = t.Values.Keep(
                        t.Operators.Binary(syntax, "+", t.Paths.Variables[position], Value.Integer(1)),
                        "index"
                    )
            )
        );
    }

    private void ByEnumerator(
        Value list,
        SyntaxNode syntax,
        ForEachStatementInfo? pattern,
        Action<Value, ITypeSymbol?> pass
    )
    {
        var start = pattern?.GetEnumeratorMethod;
        var source = start is null
            ? list
                .Type?.AllInterfaces.Prepend(list.Type)
                .FirstOrDefault(type =>
                    type.OriginalDefinition.SpecialType == SpecialType.System_Collections_Generic_IEnumerable_T
                )
            : t.Stack.Actual(start.ContainingType.TypeKind == TypeKind.Interface ? start.ContainingType : list.Type);
        var type = start is null ? Arrays.ElementOf(source) : t.Stack.Actual(pattern!.Value.CurrentProperty?.Type);
        if (source is null || type is null || list.Code is null || start is { IsStatic: true })
        {
            throw t.Stack.Unsupported(syntax);
        }

        var reads = new Lazy<Footprint>(() => new() { Reads = { Footprint.ContentsOf(source) }, IsOpaque = true });
        var boolean = t.Sources.Compilation.GetSpecialType(SpecialType.System_Boolean);
        var enumerator = Run($"{t.Printer.CodeAs(list, source, syntax)}.GetEnumerator()", null, "enumerator").Code;
        t.Loops.Run(
            new(
                syntax,
                () => Run(enumerator + ".MoveNext()", boolean, "moved"),
                () => pass(Run(enumerator + ".Current", type, "current"), type),
                () => { }
            )
        );

        Value Run(string code, ITypeSymbol? result, string hint) =>
            t.State.Run(new StateCode(code, result, hint, syntax) { Footprint = reads });
    }
}
