using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Roslyn.Symbols;

namespace FormulaGen.Roslyn.Bodies;

/// <summary>
/// Translates a C# body into the formula language by running it on symbols: loops unroll, and both arms of a branch
/// run and then merge. It works on syntax, because the C# compiler cannot yet bind a call to a .formula class, nor
/// anything computed from one.
/// </summary>
internal sealed partial class BodyTranslator(SyntaxNode method, SemanticModel model, CancellationToken cancellation)
{
    private readonly ValueBuilder _values = new();
    private readonly List<(Value When, Value Result)> _returns = [];
    private readonly List<(Value When, Dictionary<string, Value> Variables, SyntaxKind Kind)> _jumps = [];

    // Null where no run can reach.
    private Dictionary<string, Value>? _variables;
    private Value _path = Value.Truth(true);
    private int _iterations;

    private Dictionary<string, Value> Variables => _variables!;

    public static Declaration Translate(
        Declaration declaration,
        SyntaxNode method,
        SyntaxNode body,
        SemanticModel model,
        CancellationToken cancellation
    ) =>
        StackGuard.Run(() =>
        {
            var translator = new BodyTranslator(method, model, cancellation);
            try
            {
                var clause = new Clause(ClauseKind.Body, body.ToString(), translator.Run(declaration, body));
                return declaration with
                {
                    Clauses = [.. declaration.Clauses, clause],
                    BodyExtent = translator.ExtentOf(body),
                    OuterNames = [.. translator._outerNames.Select(entry => (entry.Key, entry.Value))],
                    Truncations = [.. translator._values.Truncations.Select(entry => (entry.Key, entry.Value))],
                };
            }
            catch (FormulaException error)
            {
                return declaration with { Problem = error.ToProblem(declaration.NameSpot) };
            }
        });

    private BodySyntax Run(Declaration declaration, SyntaxNode body)
    {
        _variables = declaration
            .Parameters.Select(parameter => parameter.Name)
            .Distinct()
            .ToDictionary(name => name, name => new Value(new NameExpr(default, name), Kind.Double));
        if (body is ExpressionSyntax expression)
        {
            Return(expression);
        }
        else
        {
            Execute((StatementSyntax)body);
        }

        // The first return whose condition holds gives the result.
        var result = Enumerable
            .Reverse(_returns)
            .Skip(1)
            .Aggregate(
                _returns.Count > 0 ? _returns[_returns.Count - 1].Result : Value.Number(double.NaN),
                (later, exit) => _values.Keep(ValueBuilder.Choose(exit.When, exit.Result, later))
            );
        return new BodySyntax([.. _values.Steps, new ValueStep(null, result.Expr)]);
    }

    private void Execute(StatementSyntax? statement)
    {
        StackGuard.Check();
        cancellation.ThrowIfCancellationRequested();
        switch (_variables is null ? null : statement)
        {
            case null or EmptyStatementSyntax:
                break;
            case BlockSyntax block:
                block.Statements.ToList().ForEach(Execute);
                break;
            case LocalDeclarationStatementSyntax { UsingKeyword.RawKind: 0 } local:
                Declare(local.Declaration);
                break;
            case ExpressionStatementSyntax effect:
                Assign(effect.Expression);
                break;
            case IfStatementSyntax branch:
                Branch(_values.Keep(Condition(branch.Condition)), branch.Statement, branch.Else?.Statement);
                break;
            case ReturnStatementSyntax { Expression: { } result }:
                Return(result);
                _variables = null;
                break;
            case BreakStatementSyntax or ContinueStatementSyntax:
                _jumps.Add((Reached(), Variables, statement!.Kind()));
                _variables = null;
                break;
            case ForStatementSyntax loop:
                Declare(loop.Declaration);
                loop.Initializers.ToList().ForEach(Assign);
                Loop(loop, loop.Condition, loop.Statement, loop.Incrementors);
                break;
            case WhileStatementSyntax loop:
                Loop(loop, loop.Condition, loop.Statement, []);
                break;
            case DoStatementSyntax loop:
                Loop(loop, loop.Condition, loop.Statement, []);
                break;
            default:
                throw Unsupported(
                    statement!,
                    statement is ThrowStatementSyntax
                        ? "A formula cannot throw. State its range with [Valid], and call the Checked member."
                        : null
                );
        }
    }

    // The result is translated first, because what it throws comes before it.
    private void Return(ExpressionSyntax result)
    {
        var value = _values.Keep(Number(result));
        _returns.Add((Reached(), value));
    }

    // Where C# throws, the generated members give NaN.
    private void Throw(Value when)
    {
        if (when.Constant is not 0)
        {
            _returns.Add((_values.Keep(ValueBuilder.And(Reached(), when)), Value.Number(double.NaN)));
        }
    }

    private Value Reached() =>
        _values.Keep(
            _jumps.Aggregate(_path, (reached, jump) => ValueBuilder.And(reached, ValueBuilder.Not(jump.When)))
        );

    private void Branch(Value condition, StatementSyntax whenTrue, StatementSyntax? whenFalse)
    {
        if (condition.Constant is { } known)
        {
            Execute(known != 0 ? whenTrue : whenFalse);
            return;
        }

        var (before, path) = (Variables, _path);
        (_variables, _path) = (new(before), _values.Keep(ValueBuilder.And(path, condition)));
        Execute(whenTrue);
        var afterTrue = _variables;
        (_variables, _path) = (before, ValueBuilder.And(path, ValueBuilder.Not(condition)));
        Execute(whenFalse);
        _path = path;
        Merge(condition, afterTrue);
    }

    private void Merge(Value condition, Dictionary<string, Value>? whenTrue) =>
        _variables =
            whenTrue is null || _variables is null
                ? whenTrue ?? _variables
                : whenTrue
                    .Where(entry =>
                        _variables.TryGetValue(entry.Key, out var other)
                        && (other.Kind == Kind.Bool) == (entry.Value.Kind == Kind.Bool)
                    )
                    .ToDictionary(
                        entry => entry.Key,
                        entry =>
                            _values.Keep(ValueBuilder.Choose(condition, entry.Value, _variables[entry.Key]), entry.Key)
                    );

    private void Loop(
        StatementSyntax loop,
        ExpressionSyntax? condition,
        StatementSyntax body,
        IReadOnlyList<ExpressionSyntax> increments
    )
    {
        var outerJumps = _jumps.Count;
        for (
            var first = true;
            _variables is not null && ((first && loop is DoStatementSyntax) || Continues());
            first = false
        )
        {
            if (++_iterations > Limits.LoopIterations)
            {
                throw Limits.Exceeded(
                    "The number of loop iterations in a formula",
                    Limits.LoopIterations,
                    "To iterate to convergence, write a solve.",
                    ExtentOf(condition ?? (SyntaxNode)loop)
                );
            }

            Execute(body);
            Land(outerJumps, SyntaxKind.ContinueStatement);
            increments.Where(_ => _variables is not null).ToList().ForEach(Assign);
        }

        Land(outerJumps, SyntaxKind.BreakStatement);

        bool Continues() =>
            condition is null
            || (
                Condition(condition).Constant
                ?? throw Unsupported(
                    condition,
                    "A loop in a formula needs constant bounds. "
                        + "To iterate to convergence, write a solve in formula text."
                )
            ) != 0;
    }

    private void Land(int outerJumps, SyntaxKind kind)
    {
        for (var index = _jumps.Count - 1; index >= outerJumps; index--)
        {
            if (_jumps[index].Kind == kind)
            {
                Merge(_jumps[index].When, _jumps[index].Variables);
                _jumps.RemoveAt(index);
            }
        }
    }

    private void Declare(VariableDeclarationSyntax? declaration)
    {
        foreach (var variable in declaration?.Variables ?? default)
        {
            var declared = declaration!.Type.IsVar ? (Kind?)null : KindOf(declaration.Type);
            var value =
                variable.Initializer is { } initializer ? Evaluate(initializer.Value)
                : declared == Kind.Bool ? Value.Truth(false)
                : Value.Number(0);
            Store(variable.Identifier.ValueText, value, declared ?? value.Kind, variable);
        }
    }

    private void Assign(ExpressionSyntax effect)
    {
        var (target, op, operand) = effect switch
        {
            AssignmentExpressionSyntax assignment => (
                assignment.Left,
                assignment.OperatorToken.Text.TrimEnd('='),
                assignment.Right
            ),
            PrefixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => (
                step.Operand,
                step.OperatorToken.Text.Substring(1),
                null
            ),
            PostfixUnaryExpressionSyntax { OperatorToken.Text: "++" or "--" } step => (
                step.Operand,
                step.OperatorToken.Text.Substring(1),
                null
            ),
            _ => throw Unsupported(
                effect,
                "A formula has no side effects. Only assignments to locals can stand as statements."
            ),
        };
        if (
            target is not IdentifierNameSyntax { Identifier.ValueText: var name }
            || !Variables.TryGetValue(name, out var old)
        )
        {
            throw Unsupported(target, "A formula can assign only to one local or parameter at a time.");
        }

        var value = operand is null ? Value.Number(1, Kind.Int32) : Evaluate(operand);
        Store(name, op.Length == 0 ? value : Binary(effect, op, old, value), old.Kind, effect);
    }

    private void Store(string name, Value value, Kind kind, SyntaxNode syntax) =>
        Variables[name] = _values.Keep(Convert(value, kind, syntax), name);

    private Extent ExtentOf(SyntaxNode node) => method.ExtentOf(node.Span);

    private FormulaException Unsupported(SyntaxNode node, string? message = null) =>
        ValueBuilder.Unsupported(
            ExtentOf(node),
            message
                ?? $"'{Prose.Brief(node.ToString())}' is not supported in a formula. "
                    + "Use arithmetic, locals, branches, loops with constant bounds, Math functions and other formulas."
        );
}
