using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Inference;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Functions;
using FormulaGen.Compiler.Model.Graphs;

namespace FormulaGen.Compiler.FrontEnd.Binding;

/// <summary>Turns the syntax of one clause into nodes. Calls of formulas are expanded in place.</summary>
internal sealed partial class Binder(
    Graph graph,
    Declaration declaration,
    int clause,
    IReadOnlyDictionary<Reference, Target> targets,
    SourceTrace trace,
    PreludeBuilder? prelude,
    CancellationToken cancellation
)
{
    private readonly Dictionary<string, Node> _locals = declaration
        .Parameters.Select((parameter, index) => (parameter, index))
        .Where(entry => entry.parameter.IsNumber)
        .GroupBy(entry => entry.parameter.Name)
        .ToDictionary(
            group => group.Key,
            group => AsRead(graph, graph.Parameter(group.First().index), group.First().parameter.Role == Role.Truth)
        );

    private readonly List<Node> _guards = [];
    private ClauseUnits? _units;
    private bool _extrapolating;

    /// <summary>False to check only that names exist and calls fit, for clauses that generate no code.</summary>
    public bool ExpandsCalls { get; init; } = true;

    private string Text => declaration.Clauses[clause].Text;

    /// <summary>For a C# body that has been bound: where it throws.</summary>
    public List<Node> Throws { get; } = [];

    /// <summary>For a body that has been bound: the range that stands among its steps.</summary>
    public List<Condition> Range { get; } = [];

    /// <summary>The results.</summary>
    public IReadOnlyList<Node> Body(BodySyntax body)
    {
        var slots = body.Prelude is null ? [] : prelude!.Reserve(body.Prelude);
        for (var k = 0; k < slots.Length; k++)
        {
            _locals[body.Prelude!.Slots[k].Name] = slots[k];
        }

        var result = Steps(body.Steps);
        Throws.AddRange(body.Throws.Select(Condition));
        if (body.Prelude is not null)
        {
            prelude!.Embed(
                body.Prelude,
                slots,
                [.. body.Reaches.Select(Condition)],
                graph.Truth(true),
                _ => null,
                first: true
            );
        }

        return Results(result, body.Steps[body.Steps.Count - 1]);
    }

    private static Node AsRead(Graph graph, Node number, bool isTruth) => isTruth ? graph.Equal(number, 1) : number;

    private Node Steps(IEnumerable<StepSyntax> steps)
    {
        Node result = null!;
        foreach (var step in steps)
        {
            if (step is ValidStep valid)
            {
                Range.AddRange(Conditions(valid.Condition));
                continue;
            }

            CheckIsNew(step.Name);
            result = step switch
            {
                ValueStep value => Bind(value.Value),
                SplitStep split => Split(split),
                LoopStep loop => Repeat(loop),
                _ => Solve((SolveStep)step),
            };
            if (step.Name is not null)
            {
                _locals[step.Name.Name] = graph.Name(result, step.Name.Name.Split('#')[0], replace: true);
            }
        }

        return result;
    }

    private void CheckIsNew(NameExpr? name)
    {
        if (name is not null && _locals.ContainsKey(name.Name))
        {
            throw new FormulaException(
                ErrorCode.DefinedTwice,
                $"'{name.Name}' already names a parameter or an earlier step. Give this step a new name.",
                name.Extent
            );
        }
    }

    private Node Repeat(LoopStep loop)
    {
        StackGuard.Check();
        var row = loop.Row.Select(Variable).ToList();
        var variables = loop.Carried.Select(value => Variable(value.Name)).ToList();
        Steps(loop.Steps);
        var node = LoopBody.Close(
            graph,
            Number(loop.FirstRow),
            [
                .. loop.Carried.Zip(variables, (value, variable) =>
                    new Carried(variable, Number(value.Start), Number(value.Next))
                ),
            ],
            row,
            loop.Exit
        );
        for (var k = 0; k < variables.Count; k++)
        {
            _locals[loop.Carried[k].Name] = graph.Part(node, k);
        }

        return graph.Part(node, 0);

        Node Variable(string name) => _locals[name] = graph.Unknown(name.Split('#')[0]);
    }

    public List<Condition> Conditions(Expr expr)
    {
        var guards = _guards.Count;
        var conditions = new List<Condition>();
        foreach (
            var part in expr is ChainExpr { Links: [{ Operator: TokenKind.AndAlso }, ..] } all ? all.Operands : [expr]
        )
        {
            var test = Condition(part);
            var sides = part is ChainExpr { IsComparison: true } comparison ? comparison.Operands : [];
            var terms = sides
                .Select(side => new Comparand(Prose.OneLine(side.Extent.In(Text)), Quietly(side)))
                .Where(term => !term.Value.IsConstant)
                .ToList();
            terms.AddRange(
                terms.Count > 0
                    ? []
                    : Walk.Inputs([test])
                        .Where(node => node.Index < declaration.Parameters.Count)
                        .Select(node => new Comparand(declaration.Parameters[node.Index].Name, node))
            );
            conditions.Add(new Condition(Prose.OneLine(part.Extent.In(Text)), test, terms));
            _guards.Add(test);
        }

        _guards.RemoveRange(guards, _guards.Count - guards);
        return conditions;
    }

    public Node Number(Expr expr) => AsNumber(Bind(expr), expr);

    private Node AsNumber(Node node, Expr expr) =>
        node switch
        {
            { Op: Op.Tuple } => throw NotOne(node, expr),
            { Op: Op.Table } => throw (
                expr is TableExpr { Rows.Count: 1 }
                    ? new FormulaException(
                        ErrorCode.Syntax,
                        "Square brackets make a table. Group with round brackets.",
                        new Extent(expr.Extent.Start, 1)
                    )
                    : Misshapen(
                        "This is a table, but a number is needed here. Use it in sum, product, interpolate, pchip "
                            + "or loglog.",
                        expr.Extent
                    )
            ),
            { IsCondition: true } => throw new FormulaException(
                ErrorCode.NumberOrCondition,
                "This is a condition, but a number is needed here. To choose by it, write 'condition ? a : b'.",
                expr.Extent
            ),
            _ => node,
        };

    public Node Condition(Expr expr) =>
        Bind(expr) is { IsCondition: true } node
            ? node
            : throw new FormulaException(
                ErrorCode.NumberOrCondition,
                "This is a number, but a condition is needed here. Compare it, as in 'x > 0'.",
                expr.Extent
            );

    private Node Bind(Expr expr)
    {
        StackGuard.Check();
        return Note(
            expr.Extent,
            expr switch
            {
                NumberExpr number => graph.Constant(number.Value),
                MeasureExpr measure => Number(measure.Value),
                ConvertExpr convert => Convert(convert),
                TruthExpr truth => graph.Truth(truth.Value),
                NameExpr name => Value(name),
                CallExpr call => Call(call),
                TupleExpr tuple => Tuple([.. tuple.Items.Select(Number)], []),
                TableExpr table => Tabulate(table),
                FoldExpr fold => Fold(fold),
                MemberExpr member => Member(Bind(member.Tuple), member.Name),
                BuiltinExpr call => Apply(Builtins.FindStored(call.Function)!, call.Arguments),
                UnaryExpr { Operator: TokenKind.OpenParen } brackets => Bind(brackets.Operand),
                UnaryExpr { Operator: TokenKind.Bang } not => graph.Not(Condition(not.Operand)),
                UnaryExpr { Operator: TokenKind.Minus } minus => graph.Negate(Number(minus.Operand)),
                UnaryExpr plus => Number(plus.Operand),
                ConditionalExpr conditional => Choose(conditional),
                ChainExpr { IsComparison: true } comparison => Compare(comparison),
                ChainExpr { Links: [{ Operator: TokenKind.AndAlso or TokenKind.OrElse }, ..] } logic => Logic(logic),
                _ => Arithmetic((ChainExpr)expr),
            }
        );
    }

    private Node Note(Extent extent, Node node)
    {
        if (!trace.Origins.ContainsKey(node))
        {
            trace.Origins[node] = declaration.SpotOf(clause, extent);
        }

        return node;
    }

    // The one place where units reach the arithmetic.
    private Node Convert(ConvertExpr convert)
    {
        var value = Number(convert.Value);
        _units ??= ClauseUnits.Of(declaration, clause, targets, cancellation);
        _units.Conversions.TryGetValue(convert.Extent.End, out var found);
        var (before, factor, divisor, after) = found.Conversion
            ?? throw new FormulaException(
                ErrorCode.BadConversion,
                found.Error ?? "The unit of this is unknown.",
                convert.Extent
            );
        return Shift(
            graph.Divide(graph.Multiply(Shift(value, before), graph.Constant(factor)), graph.Constant(divisor)),
            after
        );

        Node Shift(Node node, double by) => by == 0 ? node : graph.Add(node, graph.Constant(by));
    }

    private Node Arithmetic(ChainExpr chain)
    {
        var result = Number(chain.First);
        foreach (var (op, operand) in chain.Links)
        {
            var kind = op switch
            {
                TokenKind.Plus => Op.Add,
                TokenKind.Minus => Op.Subtract,
                TokenKind.Times => Op.Multiply,
                _ => Op.Divide,
            };
            result = Note(chain.First.Extent.Through(operand.Extent), graph.Make(kind, [result, Number(operand)]));
        }

        return result;
    }

    private Node Compare(ChainExpr chain)
    {
        var all = graph.Truth(true);
        var left = Number(chain.First);
        foreach (var (op, operand) in chain.Links)
        {
            var right = Number(operand);
            all = graph.And(
                all,
                op switch
                {
                    TokenKind.Less => graph.Less(left, right),
                    TokenKind.LessOrEqual => graph.LessOrEqual(left, right),
                    TokenKind.Greater => graph.Less(right, left),
                    TokenKind.GreaterOrEqual => graph.LessOrEqual(right, left),
                    TokenKind.EqualTo => graph.Equal(left, right),
                    _ => graph.Not(graph.Equal(left, right)),
                }
            );
            left = right;
        }

        return all;
    }

    private Node Logic(ChainExpr chain)
    {
        var result = Condition(chain.First);
        foreach (var (op, operand) in chain.Links)
        {
            result =
                op == TokenKind.AndAlso
                    ? graph.And(result, Under(result, () => Condition(operand)))
                    : graph.Or(result, Under(graph.Not(result), () => Condition(operand)));
        }

        return result;
    }

    private Node Choose(ConditionalExpr expr)
    {
        var condition = Condition(expr.Condition);
        var whenTrue = Under(condition, () => Bind(expr.WhenTrue));
        if (whenTrue.Op == Op.Tuple)
        {
            var others = Items(
                Under(graph.Not(condition), () => Bind(expr.WhenFalse)),
                whenTrue.Operands.Count,
                expr.WhenFalse
            );
            return graph.Like(whenTrue, [.. whenTrue.Operands.Zip(others, (a, b) => graph.Select(condition, a, b))]);
        }

        return graph.Select(
            condition,
            whenTrue.IsCondition ? whenTrue : AsNumber(whenTrue, expr.WhenTrue),
            Under(graph.Not(condition), () => whenTrue.IsCondition ? Condition(expr.WhenFalse) : Number(expr.WhenFalse))
        );
    }

    private Node Under(Node guard, Func<Node> bind)
    {
        _guards.Add(guard);
        var node = bind();
        _guards.RemoveAt(_guards.Count - 1);
        return node;
    }

    // Binds with range warnings off.
    private Node Quietly(Expr expr)
    {
        var before = _extrapolating;
        _extrapolating = true;
        var node = Number(expr);
        _extrapolating = before;
        return node;
    }
}
