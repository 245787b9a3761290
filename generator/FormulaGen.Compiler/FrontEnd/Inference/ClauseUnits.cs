using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Declarations;
using FormulaGen.Compiler.FrontEnd.Names;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Units;
using FormulaGen.Compiler.Model.Units.Checking;

namespace FormulaGen.Compiler.FrontEnd.Inference;

/// <summary>The units in one clause. Whatever has an error in it is simply unknown.</summary>
internal sealed partial class ClauseUnits
{
    private const string Compares = "This compares {0} with {1}";

    private readonly Declaration _declaration;
    private readonly int _clause;
    private readonly IReadOnlyDictionary<Reference, Target> _targets;
    private readonly CancellationToken _cancellation;
    private readonly UnitRules<Extent> _rules;
    private readonly Dictionary<string, Quantity> _locals = [];

    // True while the unknowns of a solve are being worked out.
    private bool _isTrial;

    private ClauseUnits(
        Declaration declaration,
        int clause,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    )
    {
        _declaration = declaration;
        _clause = clause;
        _targets = targets;
        _cancellation = cancellation;
        _rules = new(IsCSharp, (at, message) => Report(at, message, isHandover: false));
        foreach (var name in declaration.StateNames)
        {
            _locals[name.Name] = Constant(name.Unit, name.Constant);
        }

        foreach (var parameter in declaration.Parameters)
        {
            _locals[parameter.Name] = Quantity.In(parameter.Unit);

            // A default is a constant in the declared unit.
            _rules.IsTiedToUnits |= parameter.Default is not (null or 0) && _locals[parameter.Name].HasDimension;
        }
    }

    public bool IsCSharp => _declaration.Clauses[_clause].IsCSharp;

    public bool IsTiedToUnits => _rules.IsTiedToUnits;

    public List<UnitFinding> Findings { get; } = [];

    /// <summary>For a body: its results, or the columns of its table.</summary>
    public IReadOnlyList<Quantity> Results { get; private set; } = [];

    /// <summary>For each convert, by where it ends: the conversion, or else what is wrong.</summary>
    public Dictionary<int, (Conversion? Conversion, string? Error)> Conversions { get; } = [];

    private string Text => _declaration.Clauses[_clause].Text;

    public static ClauseUnits Of(
        Declaration declaration,
        int clause,
        IReadOnlyDictionary<Reference, Target> targets,
        CancellationToken cancellation
    ) =>
        StackGuard.Run(() =>
        {
            var units = new ClauseUnits(declaration, clause, targets, cancellation);
            units.Run(declaration.Clauses[clause].Syntax);
            return units;
        });

    private static Quantity Constant(string? unit, double? value) =>
        Quantity.In(unit) with
        {
            IsFixed = true,
            Number = value,
        };

    private void Report(Extent at, string message, bool isHandover)
    {
        _rules.IsTiedToUnits |= !_isTrial;
        Findings.AddRange(_isTrial ? [] : [new(_declaration.SpotOf(_clause, at), message, isHandover)]);
    }

    private void Run(ClauseSyntax? syntax)
    {
        switch (syntax)
        {
            case BodySyntax { Steps.Count: > 0 } body:
                var result = body.Steps.Select(Step).ToList().Last();
                body.Throws.ToList().ForEach(guard => Infer(guard));
                Results = result.Items.Count > 0 ? [.. result.Items.Select(item => item.Value)] : [result];
                CheckResults(body.Steps[body.Steps.Count - 1]);
                break;
            case ExampleSyntax example:
                _rules.Match(Infer(example.Value), new(example.MeasuredIn), Compares, example.Printed);
                break;
            case ApproximatesSyntax claim:
                _rules.Match(
                    Quantity.In(_declaration.ResultUnits.ElementAtOrDefault(0)),
                    Infer(claim.Reference),
                    Compares,
                    claim.Reference.Extent
                );
                if (claim.Where is not null)
                {
                    Infer(claim.Where);
                }

                break;
            case ValidSyntax valid:
                Infer(valid.Condition);
                break;
        }
    }

    private void CheckResults(StepSyntax last)
    {
        var whole = (last as ValueStep)?.Value ?? (last as SplitStep)?.Value ?? (last as SolveStep)?.Unknowns[0].Name;
        foreach (
            var (found, k) in Results
                .Take(whole is null ? 0 : _declaration.ResultUnits.Count)
                .Select((found, k) => (found, k))
        )
        {
            var wanted = Quantity.In(_declaration.ResultUnits[k]);

            // A value whose dimension cannot be shown may hide a constant with a unit, so the formula holds only in its
            // declared units.
            _rules.IsTiedToUnits |=
                wanted.HasDimension
                && !found.FitsAll
                && (
                    found.IsBare
                    || found.IsFixed
                    || (
                        found.Unit is null
                        && _declaration.Parameters.All(parameter => parameter.IsOption || parameter.Unit is not null)
                    )
                );
            if (Mismatch.Of(found, wanted) is { } mismatch)
            {
                var expr = (whole as TupleExpr)?.Items.ElementAtOrDefault(k)
                    ?? (last as SolveStep)?.Unknowns.ElementAtOrDefault(k)?.Name
                    ?? whole!;
                var subject =
                    _declaration.Results.Count > k ? $"The result {_declaration.Results[k].Name}" : "The result";
                var remedy = mismatch.Fix is null
                    ? "Check it against the source, give its constants their units, or mark the formula empirical"
                    : $"Write convert(..., [{wanted.Unit!.Text}])";
                _rules.Report(
                    expr.Extent,
                    $"{subject} is declared {wanted.Description}, but this is {found.Description}. {remedy}"
                );
            }
        }
    }

    private Quantity Step(StepSyntax step)
    {
        var value = step switch
        {
            ValueStep plain => Infer(plain.Value),
            SplitStep split => Infer(split.Value),
            SolveStep solve => Solve(solve),
            ValidStep valid => Infer(valid.Condition),
            _ => Quantity.Fixed,
        };
        foreach (var (name, k) in (step as SplitStep)?.Names.Select((name, k) => (name, k)) ?? [])
        {
            _locals[name.Name] = value.Items.ElementAtOrDefault(k).Value ?? Quantity.Unknown;
        }

        _rules.IsTiedToUnits |= step is LoopStep;
        return step.Name is null ? value : _locals[step.Name.Name] = value;
    }

    // A first pass finds the unit of each unknown, and a second checks the equations with it.
    private Quantity Solve(SolveStep solve)
    {
        var names = solve.Unknowns.Select(unknown => unknown.Name.Name).ToList();
        var wasTied = _rules.IsTiedToUnits;
        names.ForEach(name => _locals[name] = _rules.Unknowns.Add());
        _isTrial = true;
        Equations();
        Equations();
        _isTrial = false;
        _rules.IsTiedToUnits = wasTied;
        names.ForEach(name =>
            _locals[name] =
                _rules.Unknowns.Resolve(_locals[name]) is var settled
                && !Unknowns.AreIn(settled)
                && settled.Unit!.IsSane
                    ? settled
                    : Quantity.Unknown
        );
        Equations();
        return names.Count == 1
            ? _locals[names[0]]
            : Quantity.Unknown with
            {
                Items = [.. names.Select(name => (name, _locals[name]))],
            };

        void Equations()
        {
            // A bound says what the unknown is in, so it comes first.
            foreach (var unknown in solve.Unknowns)
            {
                foreach (var bound in new[] { unknown.Low, unknown.High }.OfType<Expr>())
                {
                    _rules.Match(_locals[unknown.Name.Name], Infer(bound), "This bounds {0} by {1}", bound.Extent);
                }
            }

            foreach (var (left, right) in solve.Equations)
            {
                _rules.Match(Infer(left), Infer(right), "This equates {0} with {1}", Between(left, right));
            }

            // A start is a guess, and no root depends on its constants.
            var tied = _rules.IsTiedToUnits;
            foreach (var unknown in solve.Unknowns.Where(unknown => unknown.Start is not null))
            {
                _rules.Match(
                    _locals[unknown.Name.Name],
                    Infer(unknown.Start!),
                    "This starts {0} from {1}",
                    unknown.Start!.Extent
                );
            }

            _rules.IsTiedToUnits = tied;
        }
    }

    // The operator between two operands.
    private Extent Between(Expr left, Expr right)
    {
        var gap = new Extent(left.Extent.End, Math.Max(0, right.Extent.Start - left.Extent.End));
        return IsCSharp || gap.Length == 0 ? right.Extent : new Lexer(gap.In(Text)).Next().Extent.Shifted(gap.Start);
    }
}
