using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Compiler.Model.Intervals;
using FormulaGen.Compiler.Passes.Numbering;

namespace FormulaGen.Compiler.Passes.Regions;

/// <summary>The bounds that a valid range sets on each parameter by itself.</summary>
internal static class ValidBox
{
    public static Interval[] Of(NumberedFormula formula)
    {
        var box = formula.Names.Select(_ => Interval.Unknown).ToArray();
        var ranges = new IntervalEvaluator(node => node.IsInput || node.IsCompound ? Interval.Unknown : null);
        foreach (var test in formula.Conditions.SelectMany(Walk.Conjuncts))
        {
            // A guard in a C# body says what is not allowed, as in !(x <= 0).
            var isNegated = test.Op == Op.Not;
            var comparison = isNegated ? test[0] : test;
            if (comparison.Op is not (Op.Less or Op.LessOrEqual))
            {
                continue;
            }

            var (less, more) = isNegated ? (comparison[1], comparison[0]) : (comparison[0], comparison[1]);
            var isInclusive = (comparison.Op == Op.LessOrEqual) != isNegated;
            if (less.Op == Op.Parameter)
            {
                box[less.Index] = box[less.Index].Intersect(Interval.Below(ranges[more].High, isInclusive));
            }

            if (more.Op == Op.Parameter)
            {
                box[more.Index] = box[more.Index].Intersect(Interval.Above(ranges[less].Low, isInclusive));
            }
        }

        return Array.ConvertAll(box, range => range.Low < range.High ? range : Interval.Unknown);
    }
}
