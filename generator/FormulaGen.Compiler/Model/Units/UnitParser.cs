using FormulaGen.Compiler.Basics.Diagnostics;
using FormulaGen.Compiler.Basics.Text;

namespace FormulaGen.Compiler.Model.Units;

/// <summary>Reads a unit as engineers write them: m/s^2, m3/s, Pa·s, kg m⁻³, W/(m²·K).</summary>
public sealed class UnitParser
{
    private const int Longest = 200;
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";

    private readonly string _text;
    private readonly int _shift;
    private int _position;

    private UnitParser(string text, int shift)
    {
        _text = text;
        _shift = shift;
    }

    /// <param name="text">The unit, without brackets.</param>
    /// <param name="shift">Where the text starts, for the extent of an error.</param>
    /// <exception cref="FormulaException">It is no unit, or could be several.</exception>
    public static Unit Parse(string text, int shift = 0)
    {
        var parser = new UnitParser(text, shift);
        var unit = text.Trim() switch
        {
            "-" or "" => throw parser.Error("Write 1 for a pure number.", 0, text.Length),
            { Length: > Longest } => throw parser.Error(
                "This is too long for a unit. Cancel what repeats.",
                0,
                text.Length
            ),
            _ => parser.Product(),
        };
        return parser.Next() != '\0' || parser._position < text.Length ? throw parser.Unexpected()
            : unit.IsSane ? unit.Written(Prose.OneLine(text))
            : throw parser.Error("The powers in this unit are too large. Check them.", 0, text.Length);
    }

    /// <summary>Null for no text, and for text that has an error.</summary>
    public static Unit? TryParse(string? text)
    {
        try
        {
            return text is null ? null : Parse(text);
        }
        catch (FormulaException)
        {
            return null;
        }
    }

    private static bool IsLetter(char c) => char.IsLetter(c) || c is '°' or '∆' or '%' or '‰' or '℃' or '℉';

    private static bool IsDigit(char c) => c is >= '0' and <= '9';

    private char At(int ahead = 0) => _position + ahead < _text.Length ? _text[_position + ahead] : '\0';

    private char Next()
    {
        Take(char.IsWhiteSpace);
        return At();
    }

    private string Take(Func<char, bool> wanted)
    {
        var start = _position;
        while (wanted(At()))
        {
            _position++;
        }

        return _text.Substring(start, _position - start);
    }

    private bool TryTake(string any)
    {
        var found = any.IndexOf(Next()) >= 0;
        _position += found ? 1 : 0;
        return found;
    }

    private FormulaException Error(string message, int start, int end) =>
        new(ErrorCode.BadUnit, message, end > start ? new Extent(_shift + start, end - start) : null);

    private FormulaException Unexpected() =>
        _position < _text.Length
            ? Error(
                $"'{Prose.Brief(_text)}' is not a unit from here on. Write a product or quotient of powers, as "
                    + "in W/(m^2*K).",
                _position,
                _position + 1
            )
            : Error(
                $"The unit '{Prose.Brief(_text)}' is incomplete. Write a product or quotient of powers, as in "
                    + "W/(m^2*K).",
                0,
                _position
            );

    private Unit Product()
    {
        var start = _position;
        var unit = Power();
        var divisor = -1;
        while (true)
        {
            if (TryTake("/∕"))
            {
                divisor = _position;
                unit = unit.Times(Power(), -1);
            }
            else if (TryTake("*·⋅∙×.-") || IsLetter(At()) || At() == '(')
            {
                var factor = _position;
                unit = unit.Times(Power());
                if (divisor >= 0)
                {
                    string Part(int from, int to) =>
                        _text.Substring(from, to - from).Trim().TrimEnd("*·⋅∙×.- ".ToCharArray());
                    var top = Part(start, divisor - 1);
                    var first = Part(divisor, factor);
                    var second = Part(factor, _position);
                    throw Error(
                        $"'{Part(start, _position)}' can be read in two ways. Write {top}/({first}·{second}), "
                            + $"or {top}·{second}/{first}.",
                        start,
                        _position
                    );
                }
            }
            else
            {
                return unit;
            }
        }
    }

    private Unit Power()
    {
        var unit = Primary();
        if (Superscripts.IndexOf(At()) >= 0)
        {
            var start = _position;
            return unit.Power(
                Number(
                    string.Concat(
                        Take(c => Superscripts.IndexOf(c) >= 0).Select(c => "0123456789+-"[Superscripts.IndexOf(c)])
                    ),
                    start
                )
            );
        }

        if (IsDigit(At()) || (At() is '-' or '−' && IsDigit(At(1))))
        {
            return unit.Power(Signed());
        }

        _position += Next() == '*' && At(1) == '*' ? 1 : 0;
        if (!TryTake(_position > 0 && _text[_position - 1] == '*' ? "*" : "^"))
        {
            return unit;
        }

        if (!TryTake("("))
        {
            return unit.Power(Signed());
        }

        var power = Signed() / (TryTake("/") ? Signed() : 1);
        return TryTake(")") ? unit.Power(power) : throw Unexpected();
    }

    private double Signed()
    {
        var sign = TryTake("-−") ? -1 : 1;
        var start = _position;
        var digits = Take(c => IsDigit(c) || (c == '.' && IsDigit(At(1))));
        return digits.Length == 0 ? throw Unexpected() : sign * Number(digits, start);
    }

    private double Number(string digits, int start) =>
        Numbers.TryParse(digits, out var number)
            ? number
            : throw Error("This is no power. Write one as in m^2 or s^-1.", start, _position);

    private Unit Primary()
    {
        if (TryTake("("))
        {
            var inner = Product();
            return TryTake(")") ? inner : throw Unexpected();
        }

        if (At() == '1' && !IsDigit(At(1)))
        {
            _position++;
            return Unit.One;
        }

        var start = _position;
        var symbol = Take(IsLetter);

        // In mmH2O, the 2 is not an exponent.
        if (symbol.EndsWith("H", StringComparison.Ordinal) && At() is '2' or '₂' && At(1) == 'O')
        {
            symbol = symbol + "2O";
            _position = _position + 2;
        }

        // Read as two symbols, "deg C" and "deg F" would be an angle times a coulomb or a farad.
        if (symbol is "deg" or "°" && At() == ' ' && At(1) is 'C' or 'F' or 'R' && !IsLetter(At(2)))
        {
            symbol = symbol + At(1);
            _position = _position + 2;
        }

        symbol = symbol.Replace('\u03bc', 'µ').Replace('\u2126', 'Ω').Replace('\u212b', 'Å').Replace('º', '°');
        var doubtful = UnitSymbols.Ambiguity(symbol + At()) is null ? symbol : symbol + At();
        return symbol.Length == 0 ? throw Unexpected()
            : UnitSymbols.Ambiguity(doubtful) is { } advice
                ? throw Error($"The unit '{doubtful}' is ambiguous. {advice}.", start, _position)
            : (UnitSymbols.Find(symbol) ?? UnitSymbols.FindByName(symbol)) is { } unit ? Unit.Of(unit)
            : throw Error(
                $"There is no unit '{Prose.Brief(symbol)}'. "
                    + (
                        UnitSymbols.Similar(symbol) is { Count: > 0 } similar
                            ? $"Did you mean {Prose.List(similar, "or")}?"
                            : "Write a symbol such as m, kg/s, psi or °C, or 1 for a pure number."
                    ),
                start,
                _position
            );
    }
}
