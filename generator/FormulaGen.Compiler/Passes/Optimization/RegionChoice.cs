using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Numbering;
using FormulaGen.Compiler.Passes.Regions;

namespace FormulaGen.Compiler.Passes.Optimization;

/// <summary>
/// Chooses the region of a formula. It starts from the narrowest that ordinary calls stay in, and widens one input
/// after another for as long as that costs next to nothing. An input whose test does not pay for itself is left
/// untested.
/// </summary>
internal sealed class RegionChoice
{
    // How much slower the code may become for a wider region, and for a margin of a factor of two.
    private const double Tolerance = 1.02;
    private const double ToleranceNearRange = 1.15;

    // In operations of the formula, over all trials.
    private const int Budget = 40_000;

    private readonly NumberedFormula _formula;
    private readonly Func<Region, double> _costOf;
    private readonly Interval[] _valid;
    private int _trialsLeft;
    private Region _region;
    private double _cost;

    private RegionChoice(NumberedFormula formula, Func<Region, double> costOf, int size)
    {
        _formula = formula;
        _costOf = costOf;
        _valid = ValidBox.Of(formula);
        _trialsLeft = Budget / size;
        var used = Walk.Parameters([.. formula.Values]);
        _region = new Region([.. _valid.Select((_, index) => used.Contains(index) ? Narrowest(index) : Domain.Any)]);
    }

    /// <param name="formula">The formula.</param>
    /// <param name="costOf">What its values cost in a region, with the test of that region or without.</param>
    public static Region For(NumberedFormula formula, Func<Region, bool, double> costOf)
    {
        var size = Walk.Order(formula.Values).Count;
        var choice = new RegionChoice(formula, region => costOf(region, true), size);
        if (choice._trialsLeft < 4 * formula.Names.Count)
        {
            return Region.Everywhere;
        }

        var untested = costOf(Region.Everywhere, true);
        if (costOf(choice._region, false) * Tolerance >= untested)
        {
            return Region.Everywhere;
        }

        choice._cost = costOf(choice._region, true);
        for (var index = 0; index < formula.Names.Count; index++)
        {
            choice.Widen(index);
        }

        return choice._cost * Tolerance < untested ? choice._region : Region.Everywhere;
    }

    private Domain Narrowest(int index)
    {
        var least = Margins.Factors[Margins.Factors.Count - 1];
        var low = Margins.Lowered(_valid[index], least);
        var high = Margins.Raised(_valid[index], least);
        low = low < 0 && IsNaNWhenNegative(index) ? 0 : low;
        return low < high && low <= Domain.Largest && high >= -Domain.Largest
            ? new Domain(low, high, AdmitsZero: _valid[index].Contains(0))
            : Domain.Any with
            {
                IsSized = true,
            };
    }

    private bool IsNaNWhenNegative(int index)
    {
        var negative = new Domain(double.NegativeInfinity, 0, AdmitsZero: false);
        var facts = new Facts(new Region([.. _valid.Select((_, other) => other == index ? negative : Domain.Any)]));
        return _formula.Values.All(value => !facts.RangeOf(value).HasNumbers);
    }

    private void Widen(int index)
    {
        if (_region[index] == Domain.Any || Accepts(index, Domain.Any, Tolerance))
        {
            return;
        }

        foreach (var factor in Margins.Factors)
        {
            var high = Margins.Raised(_valid[index], factor);
            if (high <= _region[index].High || Accepts(index, _region[index] with { High = high }, ToleranceAt(factor)))
            {
                break;
            }
        }

        foreach (var (low, tolerance) in LowerBounds(index))
        {
            if (low >= _region[index].Low || Accepts(index, _region[index] with { Low = low }, tolerance))
            {
                break;
            }
        }

        if (!_region[index].HasZero && (_region[index].Low == 0 || _region[index].High == 0))
        {
            Accepts(index, _region[index] with { AdmitsZero = true }, Tolerance);
        }

        Accepts(index, _region[index] with { IsSized = false }, Tolerance);
    }

    private static double ToleranceAt(double factor) => factor > 2 ? Tolerance : ToleranceNearRange;

    private IEnumerable<(double Low, double Tolerance)> LowerBounds(int index) =>
        IsNaNWhenNegative(index) && _region[index].Low == 0
            ? []
            : Margins
                .Factors.Select(factor => (Margins.Lowered(_valid[index], factor), ToleranceAt(factor)))
                .Prepend((double.NegativeInfinity, Tolerance));

    private bool Accepts(int index, Domain domain, double tolerance)
    {
        var wider = _region.With(index, domain);
        var cost = _trialsLeft-- > 0 ? _costOf(wider) : double.PositiveInfinity;
        if (cost > _cost * tolerance)
        {
            return false;
        }

        _region = wider;
        _cost = cost;
        return true;
    }
}
