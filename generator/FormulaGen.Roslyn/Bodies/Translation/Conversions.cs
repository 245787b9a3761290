using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>C#'s conversions, and the tuples that it takes apart.</summary>
internal sealed class Conversions(Translator t)
{
    public static ITypeSymbol? NullableOf(ITypeSymbol? type) =>
        type
            is INamedTypeSymbol
            {
                OriginalDefinition.SpecialType: SpecialType.System_Nullable_T,
                TypeArguments: [var inner]
            }
            ? inner
            : null;

    public static int IndexOf(IFieldSymbol item) =>
        item
            .ContainingType.TupleElements.ToList()
            .FindIndex(element =>
                SymbolEqualityComparer.Default.Equals(element.CorrespondingTupleField, item.CorrespondingTupleField)
            );

    public Value Default(ITypeSymbol type, SyntaxNode syntax) =>
        Value.KindOf(type) switch
        {
            Kind.Bool => Value.Truth(false),
            Kind.Object when type is INamedTypeSymbol { IsTupleType: true } tuple => new Value(Kind.Tuple)
            {
                Items = [.. tuple.TupleElements.Select(item => Default(item.Type, syntax))],
            },
            Kind.Object => Value.Of($"default({t.Access.NameOf(type, syntax)})", type),
            var kind => Value.Number(0, kind),
        };

    public Value TextFromInputs(SyntaxNode syntax) =>
        t.Stack.Lost(
            syntax,
            $"'{Prose.Brief(syntax.ToString())}' is made from the inputs, so a formula can use it only in a throw. "
                + "Move its other uses to the caller."
        );

    /// <param name="value">The value.</param>
    /// <param name="from">Its type, if that is known. A number does not say whether it is an enum or a byte.</param>
    /// <param name="to">The type that is wanted, if that is known.</param>
    /// <param name="syntax">Where.</param>
    public Value Convert(Value value, ITypeSymbol? from, ITypeSymbol? to, SyntaxNode syntax)
    {
        from = value.Type ?? from;

        // The result of a formula in a file has no type yet.
        if (to is null or IErrorTypeSymbol || value.Kind is Kind.Unassigned or Kind.Lost or Kind.Query)
        {
            return value;
        }

        if (to.TypeKind == TypeKind.Dynamic)
        {
            throw t.Stack.Unsupported(syntax, "A formula cannot use 'dynamic'. Give this its type.");
        }

        if (value.Kind == Kind.Choice)
        {
            return AreSame(from, to) ? value : t.Paths.Distribute(value, each => Convert(each, from, to, syntax));
        }

        if (
            to is INamedTypeSymbol { IsTupleType: true } tuple
            && (from?.IsTupleType != false || value.Kind != Kind.Object)
        )
        {
            var items = ItemsOf(value, tuple.TupleElements.Length, syntax);
            return new Value(Kind.Tuple)
            {
                Items =
                [
                    .. items.Select((item, k) => Convert(item, ItemType(from, k), tuple.TupleElements[k].Type, syntax)),
                ],
            };
        }

        return value.Kind switch
        {
            Kind.Function => value with { Type = value.Type ?? to },
            Kind.Array when to is IArrayTypeSymbol || Libraries.IsSystem(to) => value,
            Kind.Object or Kind.Element when AreSame(value.Type, to) => value,
            Kind.Element => throw t.Lookups.Refused(syntax),
            Kind.Object when value.Constant is { } whole && Value.KindOf(to) != Kind.Object => Scalar(
                Value.Number(whole, Kind.Int64),
                null,
                to,
                syntax
            ),
            _ when value.IsScalar && Value.KindOf(to) != Kind.Object => Scalar(value, from, to, syntax),

            // A number that depends on the inputs is never null, so it stands for itself as a nullable too.
            _ when !value.IsFixed && NullableOf(to) is { } inner => Convert(
                value,
                NullableOf(from) ?? from,
                inner,
                syntax
            ),
            _ => value.IsFixed || value.Kind == Kind.Array ? InPrelude(value, from, to, syntax) : Refused(to, syntax),
        };
    }

    public static ITypeSymbol? ItemType(ITypeSymbol? tuple, int index) =>
        tuple is INamedTypeSymbol { IsTupleType: true } named
            ? named.TupleElements.ElementAtOrDefault(index)?.Type
            : null;

    /// <summary>
    /// The items of a tuple. A formula of a file may have several results, though C# cannot see that yet.
    /// </summary>
    public List<Value> ItemsOf(Value tuple, int count, SyntaxNode syntax)
    {
        var names = Enumerable.Range(1, count).Select(k => "Item" + Numbers.Whole(k));
        return tuple switch
        {
            { Kind: Kind.Tuple } when tuple.Items.Count == count => [.. tuple.Items],
            { Kind: Kind.Unassigned or Kind.Lost } => [.. names.Select(_ => tuple)],
            { Kind: Kind.Choice } => ItemsOf(
                t.Paths.Distribute(tuple, each => new Value(Kind.Tuple) { Items = ItemsOf(each, count, syntax) }),
                count,
                syntax
            ),
            { Type: INamedTypeSymbol { IsTupleType: true, TupleElements: var elements } }
                when t.Values.Keep(tuple) is var kept =>
            [
                .. names.Zip(elements, (name, element) => Value.Of($"{kept.Code}.{name}", element.Type)),
            ],
            { Kind: Kind.Double, IsFixed: false } => [.. names.Select(name => Part(tuple, name, syntax))],
            _ => throw t.Stack.Unsupported(syntax),
        };
    }

    public Value Part(Value tuple, string name, SyntaxNode syntax) =>
        Value.Varying(
            new MemberExpr(t.Stack.ExtentOf(syntax), tuple.Expr!, new NameExpr(t.Stack.ExtentOf(syntax), name))
        );

    private static bool AreSame(ITypeSymbol? a, ITypeSymbol? b) => SymbolEqualityComparer.Default.Equals(a, b);

    private Value Refused(ITypeSymbol type, SyntaxNode syntax) =>
        t.Stack.Lost(
            syntax,
            "This depends on the inputs, so it cannot become a "
                + $"'{type.ToDisplayString(SymbolDisplayFormat.MinimallyQualifiedFormat)}'. Keep it a double."
        );

    private Value Scalar(Value value, ITypeSymbol? from, ITypeSymbol to, SyntaxNode syntax)
    {
        var kind = Value.KindOf(to);
        if (kind == Kind.Bool || value.Kind == Kind.Bool)
        {
            return value;
        }

        if (kind is Kind.Double or Kind.Single)
        {
            return kind == Kind.Single && value.Kind != kind
                ? t.Values.ToSingle(value)
                : ValueBuilder.Widen(value, kind);
        }

        var narrow = Value.RangeOf(to);
        var isNarrow = narrow.Size > 0;
        var fits = isNarrow
            ? from is not null && Value.RangeOf(from) == narrow
            : kind == Kind.Int64 || value.Kind == Kind.Int32 || value.Bound <= int.MaxValue;
        if (value.IsInteger && fits)
        {
            return ValueBuilder.Widen(value, kind);
        }

        var (least, size) = isNarrow ? narrow : (int.MinValue, 1L << 32);
        if (
            value.Constant is { } constant
            && Math.Truncate(constant) is var whole
            && whole >= least
            && whole < least + size
        )
        {
            return Value.Number(whole + 0.0, kind);
        }

        if (value.IsFixed)
        {
            return InPrelude(value, from, to, syntax);
        }

        var extent = t.Stack.ExtentOf(syntax);
        var isChecked = t.Stack.IsChecked(syntax);
        return value.IsInteger ? t.Integers.Narrow(extent, value, least, size, isChecked)
            : isNarrow ? Refused(to, syntax)
            : t.Integers.Truncate(extent, value, kind, isChecked);
    }

    private Value InPrelude(Value value, ITypeSymbol? from, ITypeSymbol to, SyntaxNode syntax)
    {
        // A cast to the value's own type comes first, so that an enum is boxed as an enum.
        var operand = t.Printer.CodeAs(value, from, syntax);
        var target = t.Access.NameOf(to, syntax);
        var how = from is null ? default : t.Sources.Compilation.ClassifyCommonConversion(from, to);
        var isChecked = t.Stack.IsChecked(syntax);
        var hasDecimal = new[] { NullableOf(from) ?? from, NullableOf(to) ?? to }.Any(type =>
            type?.SpecialType == SpecialType.System_Decimal
        );
        var cannotThrow =
            operand == "null"
            || (how.IsImplicit && !how.IsUserDefined)
            || (value.IsNumber && !how.IsUserDefined && !isChecked && !hasDecimal);
        if (cannotThrow)
        {
            // For a constant that does not fit, the C# compiler gives another number than the processor does.
            var isFolded = value is { Kind: Kind.Double or Kind.Single, Constant: not null } && !how.IsImplicit;
            operand = isFolded ? t.Prelude.Local("operand", operand) : operand;
            return Value.Of($"unchecked(({target})({operand}))", to) with
            {
                Original = how.IsReference ? value.Original ?? value : null,
            };
        }

        if (from is not null && !how.Exists)
        {
            throw t.Stack.Unsupported(syntax);
        }

        var code = $"{(isChecked ? "checked" : "unchecked")}(({target}){t.Prelude.Local("operand", operand)})";
        return t.State.Run(t.Members.Operator(code, to, how.MethodSymbol, syntax));
    }
}
