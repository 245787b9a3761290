using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Roslyn.Bodies.Values;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>The method that is being read, with those that have called it. It says what its syntax means.</summary>
internal sealed class CallStack(SyntaxNode root, bool isHelper, Frame first, CancellationToken cancellation)
{
    public Frame Frame { get; set; } = first;

    public SemanticModel Model => Frame.Model;

    /// <summary>Runs some work in another frame.</summary>
    public T In<T>(Frame frame, Func<T> work)
    {
        var outer = Frame;
        Frame = frame;
        var result = work();
        Frame = outer;
        return result;
    }

    public ISymbol? SymbolOf(SyntaxNode syntax) => Model.GetSymbolInfo(syntax, cancellation).Symbol;

    /// <summary>Null where it comes from a .formula file.</summary>
    public ITypeSymbol? TypeOf(SyntaxNode syntax) => Actual(Model.GetTypeInfo(syntax, cancellation).Type);

    /// <summary>Its type after the conversion that C# applies where it stands.</summary>
    public ITypeSymbol? ConvertedTypeOf(SyntaxNode syntax) =>
        Actual(Model.GetTypeInfo(syntax, cancellation).ConvertedType);

    /// <summary>A type with the type arguments of this call in it, or null if C# does not know it yet.</summary>
    public ITypeSymbol? Actual(ITypeSymbol? type) =>
        type is null or { TypeKind: TypeKind.Error } ? null
        : Frame.Types.Count == 0 ? type
        : Substitute(type);

    /// <summary>A member with the type arguments of this call in it.</summary>
    public T ActualMember<T>(T member)
        where T : class, ISymbol
    {
        if (Frame.Types.Count == 0 || member.ContainingType is not { } owner || member is IParameterSymbol)
        {
            return member;
        }

        var found = Substitute(owner)
            .GetMembers(member.Name)
            .FirstOrDefault(other =>
                SymbolEqualityComparer.Default.Equals(other.OriginalDefinition, member.OriginalDefinition)
            );
        return member is IMethodSymbol { Arity: > 0 } generic
            ? (T)
                ((IMethodSymbol?)found ?? generic.ConstructedFrom).Construct([
                    .. generic.TypeArguments.Select(Substitute),
                ])
            : (T?)found ?? member;
    }

    /// <summary>Whether an integer that overflows at some place throws.</summary>
    public bool IsChecked(SyntaxNode syntax) =>
        syntax.AncestorsAndSelf().FirstOrDefault(node => node is CheckedExpressionSyntax or CheckedStatementSyntax)
            is { } context
            ? context.GetFirstToken().IsKind(SyntaxKind.CheckedKeyword)
            : Model.Compilation.Options.CheckOverflow;

    /// <summary>What comes from a method that is called stands at the call.</summary>
    public Extent ExtentOf(SyntaxNode node) => Frame.Caller is null ? root.ExtentOf(node.Span) : Frame.Site;

    public Value Usable(Value value, SyntaxNode syntax) =>
        value.Kind != Kind.Lost
            ? value
            : throw value.Error
                ?? Unsupported(
                    syntax,
                    $"Which object '{Prose.Brief(syntax.ToString())}' is depends on how far a loop has gone for "
                        + "the inputs. Take its numbers out within the loop, and keep those."
                );

    /// <summary>A value that is an error only if it is used.</summary>
    public Value Lost(SyntaxNode node, string message) => Value.Lost with { Error = Unsupported(node, message) };

    public FormulaException Unsupported(
        SyntaxNode node,
        string? message = null,
        ErrorCode code = ErrorCode.UnsupportedCSharp
    )
    {
        message ??=
            $"'{Prose.Brief(node.ToString())}' is not supported in a formula. "
            + "Write it with arithmetic, locals, branches and loops, or move it into a method that does not take "
            + "the inputs.";
        for (var frame = Frame; frame is not null && Frame.Caller is not null; frame = frame.Caller)
        {
            var isNamed =
                frame.Method.MethodKind != MethodKind.AnonymousFunction && !(frame.Caller is null && isHelper);
            message = isNamed ? Messages.InHelper(frame.Method.Name, message) : message;
        }

        return new(code, message, ExtentOf(node))
        {
            Elsewhere =
                Frame.Caller is null && !isHelper
                    ? null
                    : new Spot(-1, new Extent(node.SpanStart, node.Span.Length), node.SyntaxTree.FilePath),
        };
    }

    public FormulaException Exceeded(SyntaxNode node, string what, int limit, string remedy) =>
        Unsupported(node, Limits.Exceeded(what, limit, remedy).Message, ErrorCode.LimitExceeded);

    private ITypeSymbol Substitute(ITypeSymbol type) =>
        type switch
        {
            ITypeParameterSymbol => Frame
                .Types.FirstOrDefault(pair => SymbolEqualityComparer.Default.Equals(pair.Parameter, type))
                .Argument
                ?? type,
            IArrayTypeSymbol array => Model.Compilation.CreateArrayTypeSymbol(
                Substitute(array.ElementType),
                array.Rank
            ),
            INamedTypeSymbol { IsGenericType: true, IsAnonymousType: false, TypeKind: not TypeKind.Error } generic =>
                Construct(generic),
            _ => type,
        };

    private INamedTypeSymbol Construct(INamedTypeSymbol type)
    {
        var open = type.ContainingType is { IsGenericType: true } outer
            ? Construct(outer).GetTypeMembers(type.Name, type.Arity)[0]
            : type.ConstructedFrom;
        return type.Arity == 0 ? open : open.Construct([.. type.TypeArguments.Select(Substitute)]);
    }
}
