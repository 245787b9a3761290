using FormulaGen.Analyzers.Flow.Language;
using FormulaGen.Analyzers.Flow.States;
using FormulaGen.Analyzers.Flow.Summaries;
using FormulaGen.Analyzers.Flow.Surveying;
using FormulaGen.Analyzers.Ranges;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Analyzers.Flow.Execution;

// An object is a symbol with members. Once others can reach it, only those that cannot change stay known.
internal sealed partial class Interpreter
{
    private IReadOnlyDictionary<object, Node>? MembersOf(Node? value) =>
        value is { IsInput: true } ? context.Symbols[value].Members : null;

    private Node Member(IMemberReferenceOperation reference)
    {
        var member = reference.Member.OriginalDefinition;
        var type = reference.Type;
        Node[] parts = [.. reference.ChildOperations.Select(Evaluate)];
        var owner = reference.Instance is null || parts[0].IsCondition ? null : parts[0];
        var value =
            MembersOf(owner)?.TryGetValue(member, out var held) == true ? held
            : owner is { IsInput: true }
            && member.Name is "Length" or "Count"
            && context.Symbols[owner] is var list
            && (list.Length is not null || list.Elements is not null)
                ? list.Length ?? _graph.Constant(list.Elements!.Count)
            : !_resultMatters
            || member is IPropertySymbol { IsIndexer: true }
            || member.DeclaringSyntaxReferences.IsEmpty
                ? null
            : Helpers.IsImmutable(member)
                ? Table(member)
                    ?? Initial(reference, member, owner)
                    ?? (owner is null ? null : context.Member(owner, member))
            : member is IPropertySymbol { GetMethod: { } getter } && !ReadOnlyValues.IsStorage(member)
                ? Follow(reference.Syntax, getter, owner, [], wantsValue: true)
            : null;
        return value?.IsCondition == ValueTypes.IsBool(type) ? value : Opaque(reference, parts);
    }

    // What a read-only member holds in every object: the value of its initialiser, or what all constructors give it.
    private Node? Initial(IOperation reference, ISymbol member, Node? owner)
    {
        // An initialiser that reads a member which is declared further down sees its default, 0.
        var place = member.Locations[0];
        if (
            flow.OriginalOperation is ISymbolInitializerOperation
            && reference.Syntax.FirstAncestorOrSelf<TypeDeclarationSyntax>()?.Identifier.ValueText
                == member.ContainingType.Name
            && (place.SourceTree != reference.Syntax.SyntaxTree || place.SourceSpan.Start > reference.Syntax.SpanStart)
        )
        {
            return null;
        }

        var constructors = member
            is { IsStatic: false, ContainingType.IsReferenceType: true }
                and not IPropertySymbol { SetMethod: not null }
            ? member
                .ContainingType.InstanceConstructors.Where(constructor =>
                    !(
                        member.ContainingType.IsRecord
                        && constructor is { IsImplicitlyDeclared: true, Parameters.Length: 1 }
                    )
                )
                .ToList()
            : [];
        var summaries = context.SummaryQuery.InitializerOf(member) is { } initializer
            ? [initializer]
            : constructors.ConvertAll(context.SummaryQuery.ValueOf);
        var values = summaries.ConvertAll(summary =>
            summary?.Result is { } result
            && summary.Symbols[result].Members!.TryGetValue(member, out var value)
            && Summary.PartsOf([value], summary.Symbols)?.TrueForAll(part => !part.IsInput || IsFixed(part, summary))
                == true
                ? new Instantiation(context, summary, owner, [], reference.Syntax, SeenByCallee).Copy(value)
                : null
        );
        return
            values is [{ } first, ..]
            && values.TrueForAll(value =>
                value == first
                || (
                    value is not null
                    && _state.Path.Values[value] is { IsPoint: true } point
                    && point == _state.Path.Values[first]
                )
            )
            ? _state.Path.Values[first] is { IsPoint: true, Low: var number }
                ? first.IsCondition
                    ? _graph.Truth(number != 0)
                    : _graph.Constant(number)
                : first
            : null;

        static bool IsFixed(Node part, Summary summary) =>
            summary.Symbols[part]
                is { Knowledge: Knowledge.Shown }
                    or { Members: not null }
                    or { ReadFrom: IParameterSymbol }
            || (summary.Origins.TryGetValue(part, out var origin) && origin.Equals(OperationKind.InstanceReference));
    }

    private Node Create(IObjectCreationOperation creation)
    {
        var mattered = _resultMatters;
        _resultMatters |=
            creation.Constructor is not null && context.SummaryQuery.Needs(creation.Constructor).Count > 0;
        Node[] arguments =
        [
            .. creation
                .Arguments.Select(argument => (argument.Parameter?.Ordinal, Value: Opaque(argument)))
                .ToList()
                .OrderBy(entry => entry.Ordinal)
                .Select(entry => entry.Value),
        ];
        _resultMatters = mattered;
        if (
            creation.Constructor?.OriginalDefinition is not { } constructor
            || constructor.ContainingType.DeclaringSyntaxReferences.IsEmpty
        )
        {
            return Opaque(creation, arguments);
        }

        var members = MembersOf(Follow(creation.Syntax, constructor, context.Fresh(null, []), arguments, mattered))
            ?.ToDictionary(entry => entry.Key, entry => entry.Value)
            ?? [];
        var isPrimary =
            constructor.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(context.Cancellation)
            is TypeDeclarationSyntax;
        foreach (
            var member in constructor
                .ContainingType.GetMembers()
                .Where(member => isPrimary && member is IFieldSymbol or IPropertySymbol && !member.IsStatic)
        )
        {
            var name = member.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(context.Cancellation) switch
            {
                ParameterSyntax positional => positional.Identifier,
                VariableDeclaratorSyntax { Initializer.Value: IdentifierNameSyntax given } => given.Identifier,
                PropertyDeclarationSyntax { Initializer.Value: IdentifierNameSyntax given }
                    when ReadOnlyValues.IsStorage(member) => given.Identifier,
                _ => default,
            };
            if (
                constructor.Parameters.FirstOrDefault(parameter => parameter.Name == name.ValueText) is { } source
                && source.Ordinal < arguments.Length
                && SymbolEqualityComparer.Default.Equals(source.Type, ValueTypes.TypeOf(member))
            )
            {
                members[member] = Held((creation.Syntax, member), arguments[source.Ordinal]);
            }
        }

        foreach (var (parameter, argument) in constructor.Parameters.Zip(arguments, (one, given) => (one, given)))
        {
            if (isPrimary && context.SummaryQuery.Helpers.Unchanged.Holds(parameter, context.Cancellation))
            {
                members[parameter] = Held((creation.Syntax, parameter), argument);
            }
        }

        // A member that an object initialiser may set starts with its default value.
        foreach (
            var property in constructor
                .ContainingType.GetMembers()
                .OfType<IPropertySymbol>()
                .Where(property =>
                    mattered && property.SetMethod is { IsInitOnly: true } && !members.ContainsKey(property)
                )
        )
        {
            if (
                property.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(context.Cancellation)
                    is PropertyDeclarationSyntax { Initializer.Value: LiteralExpressionSyntax literal }
                && property.Type.SpecialType == SpecialType.System_Double
                && Numeric.ValueOf(literal.Token.Value) is { } number
                && !constructor.ContainingType.IsValueType
                && constructor.Parameters.All(parameter =>
                    !SymbolEqualityComparer.Default.Equals(parameter.Type, constructor.ContainingType)
                )
                && Helpers.IsImmutable(property)
                && !context.SummaryQuery.Helpers.IsWritten(property, context.Cancellation)
            )
            {
                members[property] = context.Shown((creation.Syntax, property), number);
            }
        }

        return context.Symbols.Add(
            new Symbol(Interval.Unknown)
            {
                Inputs = [.. arguments.Where(argument => !argument.IsConstant), .. members.Values],
                Members = members,
            }
        );
    }

    private Node Held(object holder, Node value) =>
        value.Op == Op.Constant ? context.Shown(holder, value.Value) : context.Settled(value);

    // A 'with' copies a record, unless the record says how itself.
    private Node? Copied(IInvocationOperation call, Node? receiver) =>
        call.TargetMethod.Name == "<Clone>$"
        && MembersOf(receiver) is not null
        && !MembersOf(receiver)!
            .Keys.Any(member =>
                ((ISymbol)member).ContainingType.InstanceConstructors.Any(constructor =>
                    constructor is { IsImplicitlyDeclared: false, Parameters: [{ Type: var type }] }
                    && SymbolEqualityComparer.Default.Equals(type, constructor.ContainingType)
                )
            )
            ? receiver
            : null;

    // A setter with a body may change any other member.
    private void Initialize(IOperation target, Node[] parts, Node value)
    {
        if (VariableSurvey.Initialized(target) is { } capture && parts[0] is { IsCondition: false } owner)
        {
            var member = ((IMemberReferenceOperation)target).Member.OriginalDefinition;
            var isPlain = ReadOnlyValues.IsStorage(member) && !member.DeclaringSyntaxReferences.IsEmpty;
            var members = (isPlain ? MembersOf(owner) : null)?.ToDictionary(entry => entry.Key, entry => entry.Value)
                ?? [];
            if (isPlain)
            {
                members[member] = Held((target.Syntax, member), value);
            }

            _state = _state.With(
                capture,
                context.Symbols.Add(
                    new Symbol(Interval.Unknown) { Inputs = [owner, .. members.Values], Members = members }
                )
            );
        }
    }

    // var (d, r) = spec, with the Deconstruct that a record is given.
    private Node? Positional(IOperation source, ITupleOperation targets)
    {
        var methods = source.Type is INamedTypeSymbol { IsRecord: true } record
            ? record.GetMembers("Deconstruct").ToList()
            : [];
        if (
            methods
                is not [
                    IMethodSymbol
                    {
                        IsImplicitlyDeclared: true,
                        DeclaringSyntaxReferences.IsEmpty: false,
                        Parameters: var parameters
                    },
                ]
            || parameters.Length != targets.Elements.Length
            || targets.Elements.Any(target => Survey.Target(target) is null)
        )
        {
            return null;
        }

        var owner = Evaluate(source);
        foreach (
            var (target, parameter) in targets.Elements.Zip(parameters, (target, parameter) => (target, parameter))
        )
        {
            var known = MembersOf(owner)?.FirstOrDefault(entry => ((ISymbol)entry.Key).Name == parameter.Name).Value;
            Store(
                Survey.Target(target)!,
                known is not null && SymbolEqualityComparer.Default.Equals(target.Type, parameter.Type)
                    ? known
                    : context.Fresh(target.Type, [owner])
            );
        }

        return owner;
    }
}
