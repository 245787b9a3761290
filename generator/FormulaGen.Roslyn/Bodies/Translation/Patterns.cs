using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>Patterns, and the switch expressions that are made of them.</summary>
internal sealed class Patterns(Translator t)
{
    /// <summary>What a pattern is matched against. It is evaluated once.</summary>
    public Place Subject(ExpressionSyntax expression) =>
        Place.Temporary(t.Values.Keep(t.Expressions.Unconverted(expression)), t.Stack.TypeOf(expression));

    public Value Switch(SwitchExpressionSyntax choice) => Arm(choice, Subject(choice.GoverningExpression), 0);

    public Value Match(Place subject, PatternSyntax pattern, WhenClauseSyntax? clause = null)
    {
        var matches = t.Values.Keep(Distribute(subject, pattern, value => Match(value, subject.Type, pattern)));
        var holds = Value.Truth(true);
        if (clause is not null)
        {
            t.Paths.Branch(matches, () => holds = t.Expressions.Condition(clause.Condition), () => { });
        }

        return t.Values.And(matches, holds);
    }

    public Value Equal(Place subject, ExpressionSyntax constant) =>
        Distribute(subject, constant, value => Equal(value, subject.Type, constant));

    private Value Distribute(Place subject, SyntaxNode syntax, Func<Value, Value> match) =>
        t.Paths.Distribute(t.Stack.Usable(subject.Read(), syntax), match);

    private Value Arm(SwitchExpressionSyntax choice, Place subject, int index)
    {
        StackGuard.Check();
        if (index == choice.Arms.Count)
        {
            return t.Expressions.Thrown(isGuard: false);
        }

        var arm = choice.Arms[index];
        var matches = Match(subject, arm.Pattern, arm.WhenClause);
        return t.Values.Keep(
            t.Paths.Choose(matches, () => t.Expressions.Evaluate(arm.Expression), () => Arm(choice, subject, index + 1))
        );
    }

    private Value Match(Value subject, ITypeSymbol? type, PatternSyntax pattern)
    {
        StackGuard.Check();
        return pattern switch
        {
            DiscardPatternSyntax => Value.Truth(true),
            VarPatternSyntax variable => Designate(Value.Truth(true), variable.Designation, subject, type),
            DeclarationPatternSyntax declared when t.Stack.TypeOf(declared.Type) is { } wanted => Designate(
                HasType(subject, type, wanted, declared),
                declared.Designation,
                subject,
                type
            ),
            RecursivePatternSyntax
            {
                Type: null,
                PositionalPatternClause.Subpatterns: var parts,
                PropertyPatternClause: null,
                Designation: null
            } when subject.Kind == Kind.Tuple => t
                .Conversions.ItemsOf(subject, parts.Count, pattern)
                .Select((item, k) => Match(Place.Temporary(item, Conversions.ItemType(type, k)), parts[k].Pattern))
                .Aggregate(t.Values.And),
            RecursivePatternSyntax
            {
                Type: null,
                PositionalPatternClause: null,
                PropertyPatternClause.Subpatterns.Count: 0,
            } any => Designate(t.Values.Not(Operators.IsNull(subject)), any.Designation, subject, type),
            ParenthesizedPatternSyntax brackets => Match(subject, type, brackets.Pattern),
            UnaryPatternSyntax not => t.Values.Not(Match(subject, type, not.Pattern)),
            BinaryPatternSyntax both when subject.Kind != Kind.Object => both.IsKind(SyntaxKind.AndPattern)
                ? t.Values.And(Match(subject, type, both.Left), Match(subject, type, both.Right))
                : t.Values.Or(Match(subject, type, both.Left), Match(subject, type, both.Right)),
            ConstantPatternSyntax constant => Equal(subject, type, constant.Expression),
            RelationalPatternSyntax relation when subject.IsNumber => t.Operators.Binary(
                relation,
                relation.OperatorToken.Text,
                subject,
                t.Expressions.Unconverted(relation.Expression)
            ),
            _ when t.Printer.IsFixed(subject) => t.Printer.Test(subject, type, pattern),
            _ => throw t.Stack.Unsupported(pattern),
        };
    }

    private Value HasType(Value subject, ITypeSymbol? type, ITypeSymbol wanted, SyntaxNode syntax)
    {
        if (subject.Kind == Kind.Object)
        {
            var code =
                subject.Type?.IsRefLikeType == true
                    ? "true"
                    : $"((object){subject.Code} is {t.Access.NameOf(wanted, syntax)})";
            return new Value(Kind.Bool) { Code = code };
        }

        var own = subject.Type ?? Conversions.NullableOf(type) ?? type;
        return Value.Truth(
            own is null
                || t.Sources.Compilation.ClassifyCommonConversion(own, wanted)
                    is { IsImplicit: true, IsNumeric: false, IsUserDefined: false }
        );
    }

    private Value Designate(Value matches, VariableDesignationSyntax? designation, Value subject, ITypeSymbol? type)
    {
        matches = t.Values.Keep(matches);
        if (designation is not null)
        {
            t.Paths.Branch(matches, () => t.Places.Designate(designation, subject, type), () => { });
        }

        return matches;
    }

    private Value Equal(Value subject, ITypeSymbol? type, ExpressionSyntax constant)
    {
        if (constant.IsKind(SyntaxKind.NullLiteralExpression))
        {
            return Operators.IsNull(subject);
        }

        // The parser takes the name of a type for a constant.
        if (t.Stack.SymbolOf(constant) is ITypeSymbol wanted)
        {
            return HasType(subject, type, t.Stack.Actual(wanted) ?? wanted, constant);
        }

        if (!subject.IsScalar)
        {
            return t.Printer.Test(subject, type, constant);
        }

        var expected = t.Expressions.Evaluate(constant, Conversions.NullableOf(type) ?? type);
        return expected.Constant is double.NaN
            ? t.Operators.Binary(constant, "!=", subject, subject)
            : t.Operators.Binary(constant, "==", subject, expected);
    }
}
