using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Output.Printing;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

// Fields and properties. The C# compiler has not yet seen the .formula files, so the linker has the last word on a name
// that it cannot resolve.
internal sealed partial class BodyTranslator
{
    private readonly Dictionary<string, Extent> _outerNames = [];

    // Notes a simple name whose meaning has been built in, and that a member of a .formula file would take over.
    private Value Noted(ExpressionSyntax syntax, Value value)
    {
        if (
            syntax is IdentifierNameSyntax { Identifier.ValueText: var name }
            && _frame.Caller is null
            && !_outerNames.ContainsKey(name)
        )
        {
            _outerNames[name] = ExtentOf(syntax);
        }

        return value;
    }

    private Value Named(ExpressionSyntax name) =>
        SymbolOf(name) switch
        {
            null => Unresolved(name),
            IFieldSymbol { IsConst: true } or ILocalSymbol { IsConst: true } or IMethodSymbol => Fixed(name),
            (
                IFieldSymbol
                or IPropertySymbol
                or IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } }
            )
            and var member => Member(member, name),
            _ => throw Unsupported(name),
        };

    // A const of a .formula file, or one of the results of a formula there.
    private Value Unresolved(ExpressionSyntax name)
    {
        if (
            name is MemberAccessExpressionSyntax access
            && (
                access.Expression is not (NameSyntax or MemberAccessExpressionSyntax)
                || SymbolOf(access.Expression) is ILocalSymbol
            )
        )
        {
            return Evaluate(access.Expression) is { Kind: Kind.Double, IsFixed: false } tuple
                ? Part(tuple, access.Name.Identifier.ValueText, access.Name)
                : throw Unsupported(name);
        }

        return Value.Varying(new NameExpr(ExtentOf(name), Linked(name)));
    }

    // The linker looks a name up from the formula's own type, which a method that it calls may not be in.
    private string Linked(ExpressionSyntax name) =>
        TypeReader.Dotted(name) switch
        {
            var dotted when dotted.Contains('?') => throw Unsupported(name),
            var simple when _frame.Caller is not null && !simple.Contains('.') =>
                $"global::{TypeReader.Key(_frame.Method.ContainingType)}.{simple}",
            var dotted => dotted,
        };

    private Value? ReceiverOf(ISymbol member, ExpressionSyntax name) =>
        member.IsStatic ? null
        : name is MemberAccessExpressionSyntax access
            ? _values.Keep(Usable(Evaluate(access.Expression), access.Expression))
        : _frame.This ?? throw Unsupported(name);

    private Value Member(ISymbol member, ExpressionSyntax name)
    {
        var receiver = ReceiverOf(member, name);
        if (member is IFieldSymbol { CorrespondingTupleField: not null } item)
        {
            return ItemsOf(receiver!, item.ContainingType.TupleElements.Length, name)[IndexOf(item)];
        }

        if (member.Name is "Length" or "Count" && (receiver?.Array ?? (object?)receiver?.Initial) is not null)
        {
            return Length(receiver!, member.Name);
        }

        var (type, isOwn) = (TypeOf(name), receiver is null || receiver.Code == "this");
        var kind = Value.KindOf(type);
        if (
            isOwn
            && kind != Kind.Object
            && ReadOnlyValues.Of(member, _sources.Model, _sources.Compilation, _cancellation) is { } constant
        )
        {
            return Own(kind == Kind.Bool ? Value.Truth(constant != 0) : Value.Number(constant, kind));
        }

        var isStorage = ReadOnlyValues.IsStorage(member);
        var value = Value.Of(Reference(member, receiver, name, null), type) with
        {
            Initial = isOwn
                ? ReadOnlyValues.Elements(member, _sources.Model, _sources.Compilation, _cancellation)
                : null,
        };
        return Own(Read(value, member.Name, isStorage && (isOwn || receiver!.Type?.IsValueType == true), isStorage));

        Value Own(Value read) =>
            SymbolEqualityComparer.Default.Equals(member.ContainingType, _frame.Method.ContainingType)
                ? read
                : Noted(name, read);
    }

    /// <param name="value">What is read.</param>
    /// <param name="hint">A name for it.</param>
    /// <param name="isHarmless">Whether it cannot throw, and nobody can tell if it is read needlessly.</param>
    /// <param name="isStorage">Whether a call may change it.</param>
    private Value Read(Value value, string hint, bool isHarmless, bool isStorage)
    {
        if (!isHarmless)
        {
            _prelude.NoteEffect();
        }

        return _prelude.Read(value, hint, isHarmless ? null : Guard(), isStorage);
    }

    // The code of a field, a property or a call, as the formula's own type can write it.
    private string Reference(ISymbol member, Value? receiver, ExpressionSyntax name, string? arguments)
    {
        var left = (name as MemberAccessExpressionSyntax)?.Expression;
        if (receiver is { IsFixed: false, Kind: not Kind.Array })
        {
            throw Unsupported(
                name,
                $"'{member.Name}' is asked of something that depends on the inputs. Write it with operators and "
                    + "Math functions."
            );
        }

        if (left is BaseExpressionSyntax)
        {
            return
                receiver!.Code == "this"
                && SymbolEqualityComparer.Default.Equals(_frame.Method.ContainingType, receiver.Type)
                ? $"base.{CSharp.Identifier(member.Name)}{arguments}"
                : throw Unsupported(
                    name,
                    "Only its own type can use 'base' like this. Give the base class a non-virtual member for it."
                );
        }

        var target = receiver is null or { Kind: Kind.Object }
            ? receiver
            : new Value(Kind.Object) { Code = CodeAs(receiver, TypeOf(left!), name), Type = TypeOf(left!) };
        return _access.Reference(member, target, arguments) ?? throw Inaccessible(member, name);
    }

    private FormulaException Inaccessible(ISymbol symbol, SyntaxNode syntax) =>
        Unsupported(
            syntax,
            "The generated members cannot reach "
                + $"'{symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat)}' from the "
                + $"formula's type. Make it internal{(symbol is ITypeSymbol ? "" : ", or make its type partial")}."
        );

    private string NameOf(ITypeSymbol type, SyntaxNode syntax) =>
        _access.NameOf(type) ?? throw Inaccessible(type, syntax);
}
