using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units.Checking;

/// <summary>
/// Works out the units of a solve's unknowns. Each is a variable, until it meets a unit that it must equal.
/// </summary>
public sealed class Unknowns
{
    private readonly Dictionary<string, Quantity> _settled = [];
    private int _count;

    /// <summary>Whether a value's unit is still in terms of a variable.</summary>
    public static bool AreIn(Quantity value) => value.Unit?.Parts.Any(part => part.Unit.IsVariable) == true;

    public Quantity Add() => new(Unit.Of(new("#" + Numbers.Whole(_count++), default, 1) { IsVariable = true }));

    /// <summary>A value with every variable that is settled put in.</summary>
    public Quantity Resolve(Quantity value)
    {
        while (
            value.Unit?.Parts.FirstOrDefault(part => _settled.ContainsKey(part.Unit.Symbol))
                is ({ } variable, var power)
        )
        {
            var known = _settled[variable.Symbol];
            var isAlone = value.Unit.Parts is [(_, 1)];
            value = value with
            {
                Unit = isAlone ? known.Unit : value.Unit.Times(Unit.Of(variable), -power).Times(known.Unit!, power),
                HasScale = value.HasScale && known.HasScale,
                Zeros = isAlone && value.Zeros == 1 ? known.Zeros : null,
            };
        }

        return value;
    }

    /// <summary>Learns what it can from two values that must be alike. False if neither has a variable.</summary>
    public bool Settle(Quantity a, Quantity b)
    {
        if (!AreIn(a) && !AreIn(b))
        {
            return false;
        }

        (a, b) = AreIn(Resolve(a)) ? (Resolve(a), Resolve(b)) : (Resolve(b), Resolve(a));
        var ratio = b.Unit is null ? null : a.Unit?.Times(b.Unit, -1);
        if (ratio?.Parts.FirstOrDefault(part => part.Unit.IsVariable) is ({ } variable, var power))
        {
            var isAlone = a.Unit!.Parts is [(_, 1)] && !b.Unit!.Parts.Any(part => part.Unit == variable);
            _settled[variable.Symbol] = new(isAlone ? b.Unit : ratio.Times(Unit.Of(variable), -power).Power(-1 / power))
            {
                HasScale = a.HasScale && b.HasScale,
                Zeros = isAlone && a.Zeros == 1 ? b.Zeros : null,
            };
        }

        return true;
    }
}
