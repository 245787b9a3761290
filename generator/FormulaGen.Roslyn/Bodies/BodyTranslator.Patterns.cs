using FormulaGen.Compiler.Basics.Diagnostics;

namespace FormulaGen.Roslyn.Bodies;

internal sealed partial class BodyTranslator
{
    private Value Switch(SwitchExpressionSyntax choice, Value subject, int arm)
    {
        StackGuard.Check();
        return arm == choice.Arms.Count
            ? Thrown(isGuard: false)
            : _values.Keep(
                Choose(
                    Match(subject, choice.Arms[arm].Pattern, choice.Arms[arm].WhenClause),
                    () => Arm(choice.Arms[arm].Expression, choice),
                    () => Switch(choice, subject, arm + 1)
                )
            );
    }

    private Value Match(Value subject, PatternSyntax pattern, WhenClauseSyntax? clause)
    {
        var (matches, holds) = (_values.Keep(Match(subject, pattern)), Value.Truth(true));
        Branch(clause is null ? Value.Truth(false) : matches, () => holds = Condition(clause!.Condition), () => { });
        return _values.And(matches, holds);
    }

    private Value Match(Value subject, PatternSyntax pattern)
    {
        StackGuard.Check();
        switch (pattern)
        {
            case VarPatternSyntax variable:
                Designate(variable.Designation, subject);
                return Value.Truth(true);
            case DeclarationPatternSyntax declared when TypeOf(declared.Type) is { } type:
                var fits =
                    subject.Kind == Kind.Object
                        ? _values.Keep(new Value(Kind.Bool) { Code = $"({subject.Code} is {NameOf(type, declared)})" })
                        : Value.Truth(true);
                Designate(
                    declared.Designation,
                    subject.Kind == Kind.Object
                        ? Value.Of($"({fits.Code} ? ({NameOf(type, declared)})(object){subject.Code} : default)", type)
                        : subject
                );
                return fits;
            case RecursivePatternSyntax
            {
                Type: null,
                PositionalPatternClause.Subpatterns: var parts,
                PropertyPatternClause: null,
                Designation: null
            } when subject.Kind == Kind.Tuple:
                return ItemsOf(subject, parts.Count, pattern)
                    .Zip(parts, (item, part) => Match(item, part.Pattern))
                    .Aggregate(_values.And);
            case RecursivePatternSyntax
            {
                Type: null,
                PositionalPatternClause: null,
                PropertyPatternClause.Subpatterns.Count: 0,
                Designation: { } name
            }:
                var isSet = _values.Keep(_values.Not(IsNull(subject)));
                Branch(isSet, () => Designate(name, subject), () => { });
                return isSet;
        }

        return pattern switch
        {
            DiscardPatternSyntax => Value.Truth(true),
            ParenthesizedPatternSyntax brackets => Match(subject, brackets.Pattern),
            UnaryPatternSyntax not => _values.Not(Match(subject, not.Pattern)),
            BinaryPatternSyntax both when subject.Kind != Kind.Object => both.IsKind(SyntaxKind.AndPattern)
                ? _values.And(Match(subject, both.Left), Match(subject, both.Right))
                : _values.Or(Match(subject, both.Left), Match(subject, both.Right)),
            ConstantPatternSyntax constant => Equal(subject, constant.Expression),
            RelationalPatternSyntax relation when subject.IsNumber => Binary(
                relation,
                relation.OperatorToken.Text,
                subject,
                Evaluate(relation.Expression)
            ),
            _ when subject.Kind == Kind.Object => Read(
                new Value(Kind.Bool) { Code = $"({subject.Code} is {Print(pattern)})" },
                "matches",
                isHarmless: false,
                isStorage: false
            ),
            _ => throw Unsupported(pattern),
        };
    }

    private Value Equal(Value subject, ExpressionSyntax constant)
    {
        if (constant.IsKind(SyntaxKind.NullLiteralExpression))
        {
            return IsNull(Usable(subject, constant));
        }

        if (subject.Kind == Kind.Object)
        {
            return new Value(Kind.Bool) { Code = $"({subject.Code} is {Print(constant)})" };
        }

        var expected = Evaluate(constant);
        return expected.Constant is double.NaN
            ? Binary(constant, "!=", subject, subject)
            : Binary(constant, "==", subject, expected);
    }
}
