using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

// Arrays that the body makes, whose elements may depend on the inputs, and collections that it only reads.
internal sealed partial class BodyTranslator
{
    private const int LongestLocalArray = 1024;

    private Value NewArray(ExpressionSyntax creation)
    {
        var info = Model.GetTypeInfo(creation, _cancellation);
        var type = creation is CollectionExpressionSyntax ? info.ConvertedType : info.Type ?? info.ConvertedType;
        var element = type switch
        {
            IArrayTypeSymbol { Rank: 1 } array => array.ElementType,
            IPointerTypeSymbol pointer => pointer.PointedAtType,
            INamedTypeSymbol { TypeArguments: [var only] } => only,
            _ => null,
        };
        (ArrayTypeSyntax? Size, IReadOnlyList<ExpressionSyntax>? Items) parts = creation switch
        {
            ArrayCreationExpressionSyntax array => (array.Type, array.Initializer?.Expressions),
            StackAllocArrayCreationExpressionSyntax array => (
                array.Type as ArrayTypeSyntax,
                array.Initializer?.Expressions
            ),
            ImplicitArrayCreationExpressionSyntax array => (null, array.Initializer.Expressions),
            ImplicitStackAllocArrayCreationExpressionSyntax array => (null, array.Initializer.Expressions),
            _ => (
                null,
                (IReadOnlyList<ExpressionSyntax>?)
                    [
                        .. ((CollectionExpressionSyntax)creation).Elements.Select(item =>
                            (item as ExpressionElementSyntax)?.Expression ?? throw Unsupported(item)
                        ),
                    ]
            ),
        };
        var (size, items) = parts;
        if (type is IArrayTypeSymbol { Rank: > 1 })
        {
            return Fixed(creation);
        }

        if (items is not null)
        {
            return NewArray(creation, element, items);
        }

        var length = size?.RankSpecifiers[0].Sizes[0] ?? throw Unsupported(creation);
        return
            Number(length).Constant is >= 0 and <= LongestLocalArray and { } count
            && Value.KindOf(element) <= Kind.Double
            ? NewArray(
                element,
                [
                    .. Enumerable.Repeat(
                        Value.KindOf(element) == Kind.Bool
                            ? Value.Truth(false)
                            : Value.Number(0, Value.KindOf(element)),
                        (int)count
                    ),
                ]
            )
            : throw Unsupported(
                creation,
                "A formula can make an array of numbers with a constant length of up to "
                    + $"{Numbers.Whole(LongestLocalArray)}. Keep a running value instead, or make the array outside."
            );
    }

    private Value NewArray(SyntaxNode creation, ITypeSymbol? element, IReadOnlyList<ExpressionSyntax> items) =>
        items.Any(item => item is InitializerExpressionSyntax) || items.Count > LongestLocalArray
            ? throw Unsupported(
                creation,
                "A formula cannot make a table of this shape or size. Make it a static readonly field."
            )
            : NewArray(element, [.. items.Select(item => _values.Keep(Convert(Evaluate(item), element, item)))]);

    private Value NewArray(ITypeSymbol? element, List<Value> items)
    {
        var array = new LocalArray(element, items.Count);
        for (var index = 0; index < items.Count; index++)
        {
            Variables[new Cell(array, index)] = items[index];
        }

        return new Value(Kind.Array) { Array = array };
    }

    private List<Value> Cells(LocalArray array) =>
        [
            .. Enumerable
                .Range(0, array.Length)
                .Select(index => Variables.TryGetValue(new Cell(array, index), out var cell) ? cell : Value.Lost),
        ];

    private Value Element(ElementAccessExpressionSyntax access)
    {
        var list = Usable(Evaluate(access.Expression), access.Expression);
        if (
            list.Array is not null
            || list.Initial is not null
            || (
                list.Type is IArrayTypeSymbol { Rank: 1 }
                && access.ArgumentList.Arguments[0].Expression is not RangeExpressionSyntax
            )
        )
        {
            return Element(list, Index(list, access), TypeOf(access), access);
        }

        var indexes = access
            .ArgumentList.Arguments.Select(argument =>
                argument.Expression is PrefixUnaryExpressionSyntax { OperatorToken.Text: "^" }
                    ? Fixed(argument.Expression)
                    : Evaluate(argument.Expression)
            )
            .ToList();
        if (indexes.FindIndex(index => !index.IsFixed) is >= 0 and var varying)
        {
            throw IndexVaries(access.ArgumentList.Arguments[varying]);
        }

        if (SymbolOf(access) is IPropertySymbol indexer && !_access.Allows(indexer, list.Type))
        {
            throw Inaccessible(indexer, access);
        }

        var arguments = indexes.Zip(access.ArgumentList.Arguments, (index, written) =>
            CodeAs(index, TypeOf(written.Expression), written)
        );
        return Read(
            Value.Of($"{CodeAs(list, list.Type, access)}[{CSharp.List(arguments)}]", TypeOf(access)),
            "element",
            isHarmless: false,
            isStorage: list.Type is IArrayTypeSymbol
        );
    }

    private Value Index(Value list, ElementAccessExpressionSyntax access) =>
        access.ArgumentList.Arguments[0].Expression switch
        {
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "^" } last => Binary(
                last,
                "-",
                Length(list, "Length"),
                Number(last.Operand)
            ),
            var index when Value.KindOf(TypeOf(index)) == Kind.Object && Numeric.IsNumber(TypeOf(index)) => Convert(
                Evaluate(index),
                _sources.Compilation.GetSpecialType(SpecialType.System_Int64),
                index
            ),
            var index => Number(index),
        };

    private Value Length(Value list, string property) =>
        (list.Array?.Length ?? list.Initial?.Count) is { } known
            ? Value.Number(known, Kind.Int32)
            : Read(
                new Value(Kind.Int32) { Code = $"{list.Code}.{property}" },
                "length",
                isHarmless: false,
                isStorage: false
            );

    private Value Element(Value list, Value index, ITypeSymbol? type, SyntaxNode syntax)
    {
        var (length, known) = (list.Array?.Length ?? list.Initial?.Count, (int?)index.Constant);
        if (list.Array is { } array && known >= 0 && known < length)
        {
            return Usable(
                Variables.TryGetValue(new Cell(array, known.Value), out var cell) ? cell : Value.Lost,
                syntax
            );
        }

        if (list.Array is not null || (length is not null && !index.IsFixed))
        {
            index = _values.Keep(index);
            Throw(
                _values.Or(
                    _values.Compare(TokenKind.Less, index, Value.Number(0, Kind.Int32)),
                    _values.Compare(TokenKind.GreaterOrEqual, index, Value.Number(length!.Value, Kind.Int32))
                )
            );
            var chosen = Enumerable
                .Range(0, length.Value)
                .Select(k => Value.Number(k, Kind.Int32))
                .Aggregate(Value.Unassigned, (other, k) =>
                    _values.Keep(
                        _values.Choose(
                            _values.Compare(TokenKind.EqualTo, index, k),
                            Element(list, k, type, syntax),
                            other
                        )
                    )
                );
            return Usable(chosen, syntax);
        }

        if (!index.IsFixed)
        {
            throw IndexVaries(syntax);
        }

        // A local keeps the compiler from warning of a negative constant, which the body may never reach.
        var isInside = known >= 0 && known < length;
        var read = Read(
            Value.Of($"{list.Code}[{(known < 0 ? _prelude.Local("index", index.Code!) : index.Code)}]", type),
            "element",
            isHarmless: isInside,
            isStorage: true
        );
        return isInside && list.Initial![known!.Value] is { } initial && read.Kind == Kind.Double
            ? read with
            {
                Expr = _prelude.Slot(read.Code!, initial),
            }
            : read;
    }

    private FormulaException IndexVaries(SyntaxNode syntax) =>
        Unsupported(
            syntax,
            "This index depends on the inputs, so each element of a span would read another entry. Loop over the "
                + "entries, and choose with 'if'."
        );

    private Value WriteCell(LocalArray array, ElementAccessExpressionSyntax access, Value value)
    {
        var index = _values.Keep(Index(new Value(Kind.Array) { Array = array }, access));
        value = _values.Keep(Convert(value, array.Element, access));
        Throw(
            _values.Or(
                _values.Compare(TokenKind.Less, index, Value.Number(0, Kind.Int32)),
                _values.Compare(TokenKind.GreaterOrEqual, index, Value.Number(array.Length, Kind.Int32))
            )
        );
        foreach (
            var (old, k) in Cells(array)
                .Select((old, k) => (old, k))
                .Where(cell => index.Constant is null || index.Constant == cell.k)
        )
        {
            Variables[new Cell(array, k)] = _values.Keep(
                _values.Choose(_values.Compare(TokenKind.EqualTo, index, Value.Number(k, Kind.Int32)), value, old)
            );
        }

        return value;
    }

    // An indexer serves where there is one, because an enumerator may allocate.
    private void ForEach(CommonForEachStatementSyntax loop)
    {
        var list = _values.Keep(Usable(Evaluate(loop.Expression), loop.Expression));
        var (info, position) = (Model.GetForEachStatementInfo(loop), new object());
        var count =
            list.Array is not null || list.Type is IArrayTypeSymbol { Rank: 1 }
                ? "Length"
                : (list.Type?.ContainingNamespace?.ToDisplayString().Split('.')[0], list.Type?.Name) switch
                {
                    ("System", "Span" or "ReadOnlySpan" or "ImmutableArray") => "Length",
                    ("System", "List" or "IList" or "IReadOnlyList" or "ReadOnlyCollection") => "Count",
                    _ => null,
                };
        if (count is not null)
        {
            Variables[position] = Value.Number(0, Kind.Int32);
            Loop(
                new(
                    loop.Expression,
                    () => _values.Compare(TokenKind.Less, Variables[position], Length(list, count)),
                    () => Pass(Element(list, Variables[position], info.ElementType, loop.Expression)),
                    () =>
                        Variables[position] = _values.Keep(
                            Binary(loop, "+", Variables[position], Value.Number(1, Kind.Int32)),
                            "index"
                        )
                )
            );
            return;
        }

        if (
            info is not { GetEnumeratorMethod: { IsStatic: false } start, CurrentProperty: { } current }
            || list.Code is null
        )
        {
            throw Unsupported(loop.Expression);
        }

        var source =
            start.ContainingType.TypeKind == TypeKind.Interface
                ? $"(({NameOf(start.ContainingType, loop)}){list.Code})"
                : list.Code;
        var enumerator = _prelude.Call(source + ".GetEnumerator()", "enumerator", Guard());
        Loop(
            new(
                loop.Expression,
                () => new Value(Kind.Bool) { Code = _prelude.Call(enumerator + ".MoveNext()", "moved", Guard()) },
                () => Pass(Value.Of(_prelude.Call(enumerator + ".Current", "current", Guard())!, current.Type)),
                () => { }
            )
        );

        void Pass(Value item)
        {
            _ =
                loop is ForEachStatementSyntax simple && Model.GetDeclaredSymbol(simple, _cancellation) is { } local
                    ? Store(local, local.Type, item, loop.Expression)
                    : Write(((ForEachVariableStatementSyntax)loop).Variable, item);
            Execute(loop.Statement);
        }
    }
}
