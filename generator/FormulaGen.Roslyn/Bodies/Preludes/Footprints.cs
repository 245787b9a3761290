using System.Text.RegularExpressions;
using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Roslyn.Symbols;
using Microsoft.CodeAnalysis.Operations;

namespace FormulaGen.Roslyn.Bodies.Preludes;

/// <summary>Finds the footprint of a call or an expression, through the source of all that it calls.</summary>
internal sealed class Footprints
{
    // Beyond so many methods, the rest counts as code that cannot be seen into.
    private const int MostMethods = 32;

    private readonly Sources _sources;
    private readonly Footprint _found = new();
    private readonly HashSet<ISymbol> _visited = new(SymbolEqualityComparer.Default);

    private Footprints(Sources sources) => _sources = sources;

    /// <param name="method">A method or a getter.</param>
    /// <param name="operands">The types of its receiver, or null if it has none, and of its arguments.</param>
    /// <param name="sources">The compilation.</param>
    public static Footprint Of(IMethodSymbol method, IReadOnlyList<ITypeSymbol?> operands, Sources sources)
    {
        var search = new Footprints(sources);
        search.Call(method, operands);
        return search._found;
    }

    public static Footprint Of(IOperation? expression, Sources sources)
    {
        var search = new Footprints(sources);
        search.Visit(expression);
        return search._found;
    }

    /// <summary>What a formula in text may read: the members of its type that its words name.</summary>
    public static Footprint OfText(IMethodSymbol formula, Sources sources)
    {
        var search = new Footprints(sources);
        search.Text(formula);
        return search._found;
    }

    // An object that a method has made itself is no part of the state that its caller can see.
    private static bool IsFresh(IOperation? owner) =>
        owner switch
        {
            IInstanceReferenceOperation self => self.ReferenceKind == InstanceReferenceKind.ImplicitReceiver
                || self.Syntax.FirstAncestorOrSelf<ConstructorDeclarationSyntax>() is not null,
            IParameterReferenceOperation { Parameter: { RefKind: RefKind.None, Type: var type } } => type
                is { IsValueType: true, IsRefLikeType: false },
            ILocalReferenceOperation { Local: { RefKind: RefKind.None } local } => local.Type
                is { IsValueType: true, IsRefLikeType: false }
                || local.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax()
                    is VariableDeclaratorSyntax { Initializer.Value: var value }
                    && value
                        is BaseObjectCreationExpressionSyntax
                            or ArrayCreationExpressionSyntax
                            or ImplicitArrayCreationExpressionSyntax
                            or StackAllocArrayCreationExpressionSyntax
                            or InitializerExpressionSyntax
                            or CollectionExpressionSyntax
                            or InvocationExpressionSyntax
                            {
                                Expression: MemberAccessExpressionSyntax { Name.Identifier.Text: "ToArray" or "ToList" }
                            },
            IConversionOperation conversion => IsFresh(conversion.Operand),
            _ => false,
        };

    private static ITypeSymbol? Shared(IOperation? operand) =>
        IsFresh(operand) ? null : ((operand as IConversionOperation)?.Operand ?? operand)?.Type;

    private void Text(IMethodSymbol formula)
    {
        StackGuard.Check();
        if (!Attributes.IsFormula(formula) || _sources.Of(formula) is not null || !_visited.Add(formula))
        {
            return;
        }

        var words = formula
            .GetAttributes()
            .SelectMany(attribute => attribute.ConstructorArguments)
            .Where(argument => argument.Kind == TypedConstantKind.Primitive)
            .SelectMany(argument => Regex.Split(argument.Value as string ?? "", @"\W+"))
            .Except(formula.Parameters.Select(parameter => parameter.Name));
        foreach (
            var member in words.SelectMany(word =>
                Signatures.WithBases(formula.ContainingType).SelectMany(type => type.GetMembers(word))
            )
        )
        {
            if (member is IMethodSymbol callee)
            {
                Text(callee);
            }
            else if (ReadOnlyValues.IsStorage(member))
            {
                _found.Reads.Add(member.OriginalDefinition);
            }
            else if (member is IPropertySymbol { GetMethod: { } getter })
            {
                Call(getter, []);
            }
        }
    }

    private void Visit(IOperation? operation)
    {
        StackGuard.Check();
        _sources.Cancellation.ThrowIfCancellationRequested();
        switch (operation)
        {
            case null or IInvalidOperation or IAwaitOperation or { Type.TypeKind: TypeKind.Dynamic }:
                _found.IsOpaque = true;
                break;
            case IThrowOperation:
                return;
            case IConditionalOperation or ICoalesceOperation or ICoalesceAssignmentOperation or ISwitchOperation:
                _found.HasBranch = true;
                break;
            case IMemberReferenceOperation use when ReadOnlyValues.IsStorage(use.Member):
                Touch(use, use.Member.OriginalDefinition, use.Instance);
                break;
            case IParameterReferenceOperation { Parameter: var parameter } use when IsPrimary(parameter):
                Touch(use, parameter.OriginalDefinition, null);
                break;
            case IArrayElementReferenceOperation { Type: { } type } use:
                Touch(use, Footprint.ContentsOf(type), use.ArrayReference);
                break;
            case IPropertyReferenceOperation use:
                Property(use);
                break;
            case IInvocationOperation call:
                Call(call.TargetMethod, [Shared(call.Instance), .. call.Arguments.Select(each => Shared(each.Value))]);
                break;
            case IForEachLoopOperation { Collection: var list }:
                var listType = ((list as IConversionOperation)?.Operand ?? list).Type;
                _found.IsOpaque |= listType is not IArrayTypeSymbol && !Libraries.IsCollection(listType);
                _found.Reads.UnionWith(listType is null ? [] : [Footprint.ContentsOf(listType)]);
                break;
            case IObjectCreationOperation { Constructor: { } constructor } creation:
                Call(constructor, [null, .. creation.Arguments.Select(each => Shared(each.Value))]);
                break;
            case var _ when OperatorOf(operation) is { } method:
                Call(method, []);
                break;
        }

        foreach (var child in operation?.ChildOperations.ToList() ?? [])
        {
            Visit(child);
        }
    }

    private static IMethodSymbol? OperatorOf(IOperation operation) =>
        operation switch
        {
            IBinaryOperation binary => binary.OperatorMethod,
            IUnaryOperation unary => unary.OperatorMethod,
            IConversionOperation conversion => conversion.OperatorMethod,
            ICompoundAssignmentOperation assignment => assignment.OperatorMethod,
            _ => null,
        };

    private static bool IsPrimary(IParameterSymbol parameter) =>
        parameter.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax().Parent?.Parent is TypeDeclarationSyntax;

    private void Property(IPropertyReferenceOperation use)
    {
        if (use.Property.GetMethod is { } getter)
        {
            Call(getter, [Shared(use.Instance)]);
        }

        if (!Mutation.IsTarget(use.Syntax))
        {
            return;
        }

        if (use.Property.SetMethod is { } setter && !IsFresh(use.Instance))
        {
            Call(setter, [Shared(use.Instance)]);
        }
        else if (use.Type is { } type)
        {
            Touch(use, Footprint.ContentsOf(type), use.Instance);
        }
    }

    private void Touch(IOperation use, ISymbol entry, IOperation? owner)
    {
        if (IsFresh(owner))
        {
            return;
        }

        var isWritten = Mutation.IsTarget(use.Syntax);
        if (isWritten)
        {
            _found.Writes.Add(entry);
            _found.Accumulates |=
                use.Parent is ICompoundAssignmentOperation or IIncrementOrDecrementOperation or IArgumentOperation;
        }

        // A statement such as count++ reads only to write.
        if (!isWritten || use.Parent?.Parent is not IExpressionStatementOperation)
        {
            _found.Reads.Add(entry);
        }
    }

    private void Call(IMethodSymbol method, IReadOnlyList<ITypeSymbol?> operands)
    {
        var declared = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        var syntax = declared.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(_sources.Cancellation);
        if (syntax is null || !_sources.Compilation.ContainsSyntaxTree(syntax.SyntaxTree))
        {
            Libraries.Add(method, operands, _found);
            return;
        }

        // The generator has not seen generated code, so the analyzers must not look into it either.
        var isVisible = _visited.Count < MostMethods && !Sources.IsGenerated(syntax.SyntaxTree);
        _found.IsOpaque |=
            !isVisible || !ReadOnlyValues.IsFinal(method) || method.MethodKind == MethodKind.DelegateInvoke;
        if (isVisible && _visited.Add(declared))
        {
            Visit(_sources.Model(syntax.SyntaxTree).GetOperation(syntax, _sources.Cancellation));
        }
    }
}
