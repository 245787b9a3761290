using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;

namespace FormulaGen.Roslyn.Bodies;

// Any expression that does not depend on the inputs can go to the prelude as it is, once its names mean the same there.
internal sealed partial class BodyTranslator
{
    private Value Fixed(ExpressionSyntax expression)
    {
        var (code, type) = (Print(expression), TypeOf(expression));
        var isInert =
            type is null
            || expression is LiteralExpressionSyntax or DefaultExpressionSyntax or AnonymousFunctionExpressionSyntax
            || Model.GetConstantValue(expression, _cancellation).HasValue;
        if (isInert)
        {
            return Value.Of($"({code})", expression is AnonymousFunctionExpressionSyntax ? null : type);
        }

        var result = _prelude.Call(
            type!.SpecialType == SpecialType.System_Void ? code : $"({code})",
            type.SpecialType == SpecialType.System_Void ? null : "result",
            Guard()
        );
        return result is null ? Value.Unassigned : Value.Of(result, type);
    }

    /// <summary>A fixed value as code of some type.</summary>
    private string CodeAs(Value value, ITypeSymbol? type, SyntaxNode syntax)
    {
        var code = value switch
        {
            { Array: { Element: { } element } array } => $"new {NameOf(element, syntax)}[] "
                + $"{{ {CSharp.List(Cells(array).Select(cell => CodeAs(cell, element, syntax)))} }}",
            { Kind: Kind.Tuple } => $"({CSharp.List(value.Items.Select(item => CodeAs(item, null, syntax)))})",
            { Kind: Kind.Unassigned } when type is not null => Default(type, syntax).Code!,
            _ => value.Code
                ?? throw Unsupported(
                    syntax,
                    $"'{Prose.Brief(syntax.ToString())}' depends on the inputs, so it cannot be used in an "
                        + "object, a lambda or a call that the formula cannot read. Compute with it apart from "
                        + "those, and in place of a root finder write a solve."
                ),
        };
        var isTyped =
            type is null
            || (
                value.Kind == Kind.Object
                    ? SymbolEqualityComparer.Default.Equals(value.Type, type)
                    : Value.IsHeldAsItIs(type) && Value.KindOf(type) == value.Kind
            );
        return isTyped ? code : $"{(value.Constant is null ? "" : "unchecked")}(({NameOf(type!, syntax)})({code}))";
    }

    private string Print(SyntaxNode node)
    {
        StackGuard.Check();
        _cancellation.ThrowIfCancellationRequested();
        return node switch
        {
            ExpressionSyntax expression
                when node is not LiteralExpressionSyntax
                    && Model.GetConstantValue(expression, _cancellation) is { HasValue: true, Value: { } constant }
                    && _access.Literal(constant, TypeOf(expression)) is { } literal => literal,
            LiteralExpressionSyntax { Token.Value: string text }
                when !node.IsKind(SyntaxKind.Utf8StringLiteralExpression)
                    && node.IsKind(SyntaxKind.StringLiteralExpression) => CSharp.Quote(text),
            ThisExpressionSyntax when _frame.This is { } self => self.Code!,
            NameColonSyntax or NameEqualsSyntax => Raw(node),
            AssignmentExpressionSyntax
            {
                Parent: InitializerExpressionSyntax,
                Left: IdentifierNameSyntax name
            } initial => $"{Raw(name)} = {Print(initial.Right)}",
            AssignmentExpressionSyntax write => throw WritesState(write.Left),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" }
            or PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } => throw WritesState(node),
            ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
            or SingleVariableDesignationSyntax
            or QueryExpressionSyntax
            or AwaitExpressionSyntax
            or BaseExpressionSyntax
            or StackAllocArrayCreationExpressionSyntax => throw Unsupported(node),
            InvocationExpressionSyntax call => PrintCall(call),
            TypeSyntax
            or MemberAccessExpressionSyntax
            or MemberBindingExpressionSyntax when node is not (ArrayTypeSyntax or OmittedTypeArgumentSyntax) =>
                PrintName((ExpressionSyntax)node, null),
            BaseObjectCreationExpressionSyntax
                when SymbolOf(node) is { } constructor && !_access.Allows(constructor, null) => throw Inaccessible(
                constructor,
                node
            ),
            ImplicitObjectCreationExpressionSyntax creation when TypeOf(creation) is { } type => "new "
                + $"{NameOf(type, node)}{Print(creation.ArgumentList)}"
                + (creation.Initializer is { } members ? Print(members) : ""),
            _ => string.Concat(
                node.ChildNodesAndTokens()
                    .Select(part =>
                        (part.AsNode() is { } child ? Print(child) : Text(part.AsToken()))
                        + (part.HasTrailingTrivia && part.Span.End < node.Span.End ? " " : "")
                    )
            ),
        };
    }

    private string Raw(SyntaxNode node) => string.Concat(node.DescendantTokens().Select(Text));

    private string Text(SyntaxToken token) =>
        token.Text.Contains(Prelude.Escape) ? throw Unsupported(token.Parent!) : token.Text;

    private string PrintCall(InvocationExpressionSyntax call)
    {
        var arguments = call.ArgumentList.Arguments.Select(Print);
        return SymbolOf(call) switch
        {
            IMethodSymbol { MethodKind: MethodKind.DelegateInvoke } =>
                $"{Print(call.Expression)}({CSharp.List(arguments)})",
            IMethodSymbol { MethodKind: MethodKind.ReducedExtension } method
                when call.Expression is MemberAccessExpressionSyntax access => Reference(
                method.GetConstructedReducedFrom()!,
                null,
                access.Name,
                $"({CSharp.List(arguments.Prepend(Print(access.Expression)))})"
            ),
            IMethodSymbol { MethodKind: MethodKind.Ordinary } => PrintName(
                call.Expression,
                $"({CSharp.List(arguments)})"
            ),
            _ => throw Unsupported(call),
        };
    }

    private string PrintName(ExpressionSyntax name, string? arguments) =>
        SymbolOf(name) switch
        {
            ITypeSymbol type => NameOf(type, name),
            ILocalSymbol local when Variables.TryGetValue(local, out var value) => Captured(value, local.Type, name),
            IParameterSymbol parameter when Variables.TryGetValue(parameter, out var value) => Captured(
                value,
                parameter.Type,
                name
            ),
            ILocalSymbol
            or IDiscardSymbol
            or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.AnonymousFunction } } => Raw(
                name
            ),
            null or IMethodSymbol { MethodKind: not MethodKind.Ordinary } => throw Unsupported(name),
            var member when name is MemberBindingExpressionSyntax binding => _access.Allows(member, null)
            && binding.Name is IdentifierNameSyntax
                ? Raw(name) + arguments
                : throw Inaccessible(member, name),
            var member
                when !member.IsStatic
                    && name
                        is MemberAccessExpressionSyntax
                        {
                            Expression: not (BaseExpressionSyntax or ThisExpressionSyntax) and var left
                        } => Reference(
                member,
                new Value(Kind.Object) { Code = Print(left), Type = TypeOf(left) },
                name,
                arguments
            ),
            var member => Reference(
                member,
                member.IsStatic ? null : _frame.This ?? throw Unsupported(name),
                name,
                arguments
            ),
        };

    // A copy of an array would lose what is done to it.
    private string Captured(Value value, ITypeSymbol type, SyntaxNode name) =>
        value.Array is null
            ? CodeAs(value, type, name)
            : throw Unsupported(name, $"The array '{name}' cannot be used here. Make it a static readonly field.");
}
