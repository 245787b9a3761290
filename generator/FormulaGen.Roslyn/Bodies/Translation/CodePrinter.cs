using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Bodies.Preludes;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// Writes values and expressions as code for the prelude. Any expression that does not depend on the inputs can go
/// there as it is, once its names mean the same there.
/// </summary>
internal sealed class CodePrinter(Translator t)
{
    // What writes back each struct that the expression being printed may change.
    private Dictionary<ISymbol, (string Code, Action WriteBack)>? _borrowed;

    /// <summary>Whether the prelude can have a value, if need be once for each of its alternatives.</summary>
    public bool IsFixed(Value value)
    {
        StackGuard.Check();
        return value switch
        {
            { Kind: Kind.Choice } => value.HasFixedAlternatives,
            { Array: { } array } => t.Arrays.Cells(array).TrueForAll(cell => cell.Kind != Kind.Choice && IsFixed(cell)),
            { Function: { } closure } => t.Stack.In(closure.Frame, () => IsFixed(closure.Syntax)),
            { Kind: Kind.Tuple or Kind.Query } => value.Items.All(item => item.Kind != Kind.Choice && IsFixed(item)),
            _ => value.IsFixed || value.Kind == Kind.Unassigned,
        };
    }

    /// <summary>Whether an expression names nothing that only the graph has.</summary>
    public bool IsFixed(ExpressionSyntax expression) =>
        expression
            .DescendantNodesAndSelf()
            .OfType<IdentifierNameSyntax>()
            .All(name =>
                t.Stack.SymbolOf(name) switch
                {
                    null => name.Identifier.Text == "nameof" || name.Parent is NameColonSyntax or NameEqualsSyntax,
                    IMethodSymbol { MethodKind: MethodKind.LocalFunction } => false,
                    var symbol => IsInside(symbol, expression)
                        || t.Places.Variable(symbol)?.Read() is not { } value
                        || (value.Kind != Kind.Choice && (value.Function?.Syntax == expression || IsFixed(value))),
                }
            );

    /// <summary>Has the prelude evaluate an expression, which is of some type if it has none of its own.</summary>
    public Value Run(ExpressionSyntax expression, ITypeSymbol? type = null)
    {
        type ??= t.Stack.TypeOf(expression)
            ?? t.Stack.ConvertedTypeOf(expression)
            ?? throw t.Stack.Unsupported(expression);
        var isInert =
            expression is LiteralExpressionSyntax or TypeOfExpressionSyntax
            || t.Stack.Model.GetConstantValue(expression, t.Sources.Cancellation).HasValue
            || (
                expression is InterpolatedStringExpressionSyntax text
                && text.Contents.All(IsPlainText)
                && type.SpecialType == SpecialType.System_String
            );
        return Run(expression, type, isInert, () => expression switch
            {
                InitializerExpressionSyntax => $"(new {t.Access.NameOf(type, expression)} {Print(expression)})",
                CollectionExpressionSyntax => $"(({t.Access.NameOf(type, expression)}){Print(expression)})",
                _ => type.SpecialType == SpecialType.System_Void ? Print(expression) : $"({Print(expression)})",
            });
    }

    /// <summary>Has the prelude match a value against a pattern or a constant.</summary>
    public Value Test(Value subject, ITypeSymbol? type, SyntaxNode pattern) =>
        Run(
            pattern,
            t.Sources.Compilation.GetSpecialType(SpecialType.System_Boolean),
            isInert: pattern is ExpressionSyntax,
            () => $"({CodeAs(subject, type, pattern)} is {Print(pattern)})"
        );

    /// <summary>A fixed value as code of some type.</summary>
    public string CodeAs(Value value, ITypeSymbol? type, SyntaxNode syntax)
    {
        StackGuard.Check();
        var code = t.Stack.Usable(value, syntax) switch
        {
            { Array: { } array } when IsFixed(value) => throw new ArrayEscapesException(array.Creation),

            // Such a query is over an array of the graph, which must then escape.
            { Kind: Kind.Query, Items: [var source, ..] } when IsFixed(value) => CodeAs(source, null, syntax),
            { Function: { } closure } => Delegate(closure, value.Type ?? type, syntax),
            { Kind: Kind.Tuple } => Tuple(value, Conversions.NullableOf(type) ?? type, syntax),
            { Kind: Kind.Unassigned } when type is not null => $"default({t.Access.NameOf(type, syntax)})",
            { Kind: Kind.Choice, Items: [{ IsFixed: true } condition, var a, var b] } when type is not null =>
                $"({condition.Code} ? {CodeAs(a, type, syntax)} : {CodeAs(b, type, syntax)})",
            _ => value.Code
                ?? throw t.Stack.Unsupported(
                    syntax,
                    $"'{Prose.Brief(syntax.ToString())}' depends on the inputs, so it cannot be used in an "
                        + "object, a lambda or a call that the formula cannot read. Compute with it apart from "
                        + "those, and in place of a root finder write a solve."
                ),
        };
        var isTyped =
            type is null
            || (
                value.IsScalar
                    ? Value.IsHeldAsItIs(type) && Value.KindOf(type) == value.Kind
                    : SymbolEqualityComparer.Default.Equals(value.Type, type)
            );
        return isTyped ? code : $"unchecked(({t.Access.NameOf(type!, syntax)})({code}))";
    }

    private string Delegate(Closure closure, ITypeSymbol? type, SyntaxNode syntax) =>
        $"(({t.Access.NameOf(type ?? throw t.Stack.Unsupported(syntax), syntax)})({Print(closure)}))";

    private string Tuple(Value tuple, ITypeSymbol? type, SyntaxNode syntax) =>
        $"({CSharp.List(tuple.Items.Select((item, k) => CodeAs(item, Conversions.ItemType(type, k), syntax)))})";

    private static bool IsInside(ISymbol symbol, SyntaxNode expression) =>
        symbol.Locations is [{ } place]
        && place.SourceTree == expression.SyntaxTree
        && expression.Span.Contains(place.SourceSpan);

    // Nobody can tell when a number in a variable is made into text, so that can wait until the text is used.
    private bool IsPlainText(InterpolatedStringContentSyntax part) =>
        part is not InterpolationSyntax hole
        || (
            hole.Expression is IdentifierNameSyntax name
            && t.Places.Variable(t.Stack.SymbolOf(name))?.Read().IsScalar == true
        );

    private Value Run(SyntaxNode syntax, ITypeSymbol type, bool isInert, Func<string> print)
    {
        var borrowed = _borrowed = new(SymbolEqualityComparer.Default);
        string code;
        try
        {
            code = print();
        }
        finally
        {
            _borrowed = null;
        }

        if (isInert)
        {
            return Value.Of(code, type);
        }

        var model = t.Stack.Model;
        var isVoid = type.SpecialType == SpecialType.System_Void;
        code = isVoid ? code : $"{(t.Stack.IsChecked(syntax) ? "checked" : "unchecked")}{code}";
        var footprint = new Lazy<Footprint>(() =>
        {
            var found = Footprints.Of(model.GetOperation(syntax, t.Sources.Cancellation), t.Sources);

            // A new object is never the one that an earlier pass has made.
            found.IsOpaque |= Value.KindOf(type) == Kind.Object && !type.IsValueType;
            return found;
        });
        var result = t.State.Run(new StateCode(code, type, isVoid ? null : "result", syntax) { Footprint = footprint });
        borrowed.Values.ToList().ForEach(each => each.WriteBack());
        return result;
    }

    private string Print(Closure closure) => t.Stack.In(closure.Frame, () =>
        {
            if (closure.Syntax is AnonymousFunctionExpressionSyntax)
            {
                return Print(closure.Syntax);
            }

            var method = t.Stack.ActualMember(t.Stack.SymbolOf(closure.Syntax)!);
            return method is IMethodSymbol { MethodKind: MethodKind.LocalFunction }
                ? throw t.Stack.Unsupported(closure.Syntax)
                : t.Access.Reference(
                    new MemberUse(method, closure.Syntax, null),
                    closure.Receiver is { } self ? Receiver(self, closure.Syntax) : null,
                    null
                );
        });

    private Value Receiver(Place place, SyntaxNode syntax) =>
        new(Kind.Object)
        {
            Code = place.Location?.Invoke() ?? CodeAs(place.Read(), place.Type, syntax),
            Type = place.Type,
        };

    private string Print(SyntaxNode node)
    {
        StackGuard.Check();
        t.Sources.Cancellation.ThrowIfCancellationRequested();
        return node switch
        {
            ExpressionSyntax expression
                when node is not LiteralExpressionSyntax
                    && t.Stack.Model.GetConstantValue(expression, t.Sources.Cancellation)
                        is { HasValue: true, Value: { } constant }
                    && t.Access.Literal(constant, t.Stack.TypeOf(expression)) is { } literal => literal,
            LiteralExpressionSyntax { Token.Value: string text } when node.IsKind(SyntaxKind.StringLiteralExpression) =>
                CSharp.Quote(text),
            ThisExpressionSyntax when t.Stack.Frame.This is { } self => Receiver(self, node).Code!,
            NameColonSyntax or NameEqualsSyntax => Raw(node),
            AssignmentExpressionSyntax
            {
                Parent: InitializerExpressionSyntax,
                Left: IdentifierNameSyntax name
            } initial => $"{Raw(name)} = {Print(initial.Right)}",
            AssignmentExpressionSyntax
            {
                Parent: InitializerExpressionSyntax,
                Left: ImplicitElementAccessSyntax key
            } initial => $"{Print(key)} = {Print(initial.Right)}",
            AssignmentExpressionSyntax write => throw t.Places.WritesState(write.Left),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" }
            or PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } => throw t.Places.WritesState(node),
            ArgumentSyntax { RefKindKeyword.RawKind: not 0 }
            or SingleVariableDesignationSyntax
            or QueryExpressionSyntax
            or AwaitExpressionSyntax
            or BaseExpressionSyntax
            or RefExpressionSyntax
            or StackAllocArrayCreationExpressionSyntax
            or ImplicitStackAllocArrayCreationExpressionSyntax => throw t.Stack.Unsupported(node),
            InvocationExpressionSyntax call => PrintCall(call),
            TypeSyntax
            or MemberAccessExpressionSyntax
            or MemberBindingExpressionSyntax when node is not (ArrayTypeSyntax or OmittedTypeArgumentSyntax) =>
                PrintName((ExpressionSyntax)node, null),
            BaseObjectCreationExpressionSyntax
                when t.Stack.SymbolOf(node) is { } constructor && !t.Access.Allows(constructor, null) =>
                throw t.Access.Inaccessible(constructor, node),
            ImplicitObjectCreationExpressionSyntax creation when t.Stack.TypeOf(creation) is { } type => "new "
                + $"{t.Access.NameOf(type, node)}{Print(creation.ArgumentList)}"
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
        token.Text.Contains(Prelude.Escape) ? throw t.Stack.Unsupported(token.Parent!) : token.Text;

    private string PrintCall(InvocationExpressionSyntax call)
    {
        var arguments = call.ArgumentList.Arguments.Select(Print);
        return t.Stack.SymbolOf(call) switch
        {
            IMethodSymbol { MethodKind: MethodKind.DelegateInvoke } =>
                $"{Print(call.Expression)}({CSharp.List(arguments)})",
            IMethodSymbol { MethodKind: MethodKind.ReducedExtension } method
                when call.Expression is MemberAccessExpressionSyntax access => t.Access.Reference(
                new MemberUse(t.Stack.ActualMember(method.GetConstructedReducedFrom()!), access.Name, null),
                null,
                $"({CSharp.List(arguments.Prepend(Print(access.Expression)))})"
            ),
            IMethodSymbol { MethodKind: MethodKind.Ordinary } => PrintName(
                call.Expression,
                $"({CSharp.List(arguments)})"
            ),
            _ => throw t.Stack.Unsupported(call),
        };
    }

    private string PrintName(ExpressionSyntax name, string? arguments)
    {
        var left = (name as MemberAccessExpressionSyntax)?.Expression;
        switch (t.Stack.SymbolOf(name))
        {
            case ITypeSymbol type:
                return t.Access.NameOf(t.Stack.Actual(type) ?? type, name);
            case (ILocalSymbol or IParameterSymbol or IDiscardSymbol) and var variable when IsOfLambda(variable, name):
                return Raw(name);
            case var variable when t.Places.Variable(variable) is { } place:
                return Captured(variable!, place, name);
            case null or ILocalSymbol or IMethodSymbol { MethodKind: not MethodKind.Ordinary }:
            case IParameterSymbol { ContainingSymbol: not IMethodSymbol { MethodKind: MethodKind.Constructor } }:
                throw t.Stack.Unsupported(name);
            case var member when name is MemberBindingExpressionSyntax binding:
                return t.Access.Allows(member, null) && binding.Name is IdentifierNameSyntax
                    ? Raw(name) + arguments
                    : throw t.Access.Inaccessible(member, name);
            case var member when member.IsStatic:
                return t.Access.Reference(t.Members.Use(member, name), null, arguments);
            case var member:
                var receiver = left is null or BaseExpressionSyntax or ThisExpressionSyntax
                    ? Receiver(t.Stack.Frame.This ?? throw t.Stack.Unsupported(name), name)
                    : new Value(Kind.Object) { Code = Print(left), Type = t.Stack.TypeOf(left) };
                return t.Access.Reference(new MemberUse(t.Stack.ActualMember(member), name, null), receiver, arguments);
        }
    }

    // Whether a lambda that is being printed declares it. One that is being read in place has its variables here.
    private bool IsOfLambda(ISymbol variable, SyntaxNode name) =>
        variable is IDiscardSymbol
        || (
            variable.ContainingSymbol is IMethodSymbol { MethodKind: MethodKind.AnonymousFunction }
            && t.Places.Variable(variable) is null
            && name.FirstAncestorOrSelf<AnonymousFunctionExpressionSyntax>() is not null
        );

    private string Captured(ISymbol variable, Place place, SyntaxNode name)
    {
        if (name.FirstAncestorOrSelf<AnonymousFunctionExpressionSyntax>() is { } lambda && !IsInside(variable, lambda))
        {
            t.Places.NoteCapture(variable);
        }

        // A call in the expression may change a struct.
        if (!Members.IsChangeable(place.Type) || name.Parent is not MemberAccessExpressionSyntax)
        {
            return CodeAs(place.Read(), place.Type, name);
        }

        if (_borrowed is null)
        {
            var member = t.Stack.SymbolOf(name.Parent);
            var method = (member as IPropertySymbol)?.GetMethod ?? member as IMethodSymbol;
            return method is null || Footprints.Of(method, [], t.Sources).Writes.Count == 0
                ? CodeAs(place.Read(), place.Type, name)
                : throw t.Stack.Unsupported(
                    name,
                    $"This lambda may change the struct '{variable.Name}'. Write it as a loop."
                );
        }

        if (!_borrowed.TryGetValue(variable, out var copy))
        {
            copy = t.Places.Borrow(place, name);
            _borrowed[variable] = copy;
        }

        return copy.Code;
    }
}
