using FormulaGen.Compiler.Basics.Text;
using FormulaGen.Compiler.FrontEnd.Syntax;
using FormulaGen.Compiler.Model.Graphs;
using FormulaGen.Roslyn.Bodies.Values;

namespace FormulaGen.Roslyn.Bodies.Translation;

/// <summary>
/// C#'s arithmetic on int and long. The graph holds an integer as a double, so it must wrap an int around by itself.
/// </summary>
internal sealed class Integers(ValueBuilder values, Paths paths)
{
    private const double Int32Limit = 1L << 31;
    private const double LargestExact = 1L << 53;

    // A counter that starts small cannot overflow in steps of this size, within the passes that a loop may make.
    private const double LargestCountingStep = 64;

    /// <summary>One of + - * / %.</summary>
    public Value Arithmetic(Extent extent, string op, Value a, Value b, bool isChecked)
    {
        var kind = Value.Wider(a, b);
        if (op is "/" or "%")
        {
            return Divide(extent, op, values.Keep(a), values.Keep(b), kind);
        }

        a = values.Keep(a);
        b = values.Keep(b);
        var bound = op == "*" ? a.Bound * b.Bound : a.Bound + b.Bound;
        var isFixed = a.IsFixed && b.IsFixed;
        var code = $"unchecked({ValueBuilder.Widen(a, kind).Code} {op} {b.Code})";
        if (isFixed && !(a.IsSymbolic && b.IsSymbolic && (kind == Kind.Int32 || bound <= LargestExact)))
        {
            var wrapped = values.Keep(new Value(kind) { Code = code });
            paths.Throw(isChecked ? Overflows(op, a, b, wrapped) : Value.Truth(false));
            return wrapped;
        }

        // An integer has no negative zero.
        var exact = values.Keep(
            Real(extent, TokenKind.Plus, Real(extent, Operators.TokenOf(op), a, b), Value.Number(0))
        );
        var isCounting = !isFixed && op != "*" && Math.Min(a.Bound, b.Bound) <= LargestCountingStep;
        var limit = kind == Kind.Int32 ? Int32Limit : -(double)long.MinValue;
        var result = exact;
        if (bound >= limit && !isCounting)
        {
            var overflows = values.Keep(IsOutside(exact, limit));
            paths.Throw(isChecked || kind == Kind.Int64 ? overflows : Value.Truth(false));
            result =
                kind == Kind.Int64
                    ? exact
                    : values.Choose(overflows, Wrap(extent, op == "*" ? LowProduct(extent, a, b) : exact), exact);
        }

        return Typed(result, kind, isFixed ? code : null, Math.Min(bound, limit));
    }

    /// <summary>One of &amp; | ^ &lt;&lt; &gt;&gt; &gt;&gt;&gt;. Null if the graph has no form for it.</summary>
    public Value? Bitwise(Extent extent, string op, Value a, Value b)
    {
        var isShift = op[0] is '<' or '>';
        var kind = isShift ? a.Kind : Value.Wider(a, b);
        if (a.Constant is { } x && b.Constant is { } y)
        {
            return Fold(op, (long)x, (long)y, kind);
        }

        if (a.IsFixed && b.IsFixed)
        {
            return new Value(kind) { Code = $"({a.Code} {op} {b.Code})" };
        }

        (a, b) = !isShift && a.Constant is not null ? (b, a) : (a, b);
        a = Exact(values.Keep(a));
        if (isShift)
        {
            return Shift(extent, op, a, b);
        }

        if (b.Constant is not { } mask)
        {
            return null;
        }

        // The bits of a negative mask are all but those of its complement.
        var common = values.Keep(
            mask >= 0 ? Masked(extent, a, (long)mask) : Real(extent, TokenKind.Minus, a, Masked(extent, a, ~(long)mask))
        );
        var twice = Real(extent, TokenKind.Times, common, Value.Number(op == "^" ? 2 : 1));
        return op == "&"
            ? Typed(common, kind, null, mask >= 0 ? mask : 0)
            : Typed(Real(extent, TokenKind.Minus, Real(extent, TokenKind.Plus, a, b), twice), kind, null, 0);
    }

    /// <summary>What is left of a whole number in a type that has some values from a least one on.</summary>
    public Value Narrow(Extent extent, Value a, double least, double size, bool isChecked)
    {
        a = Exact(values.Keep(a));
        var turns = Floor(extent, Real(extent, TokenKind.Minus, a, Value.Number(least)), size);
        var result = values.Keep(
            Real(extent, TokenKind.Minus, a, Real(extent, TokenKind.Times, turns, Value.Number(size)))
        );
        paths.Throw(isChecked ? values.Compare(TokenKind.NotEqualTo, result, AsReal(a)) : Value.Truth(false));
        return Typed(result, Kind.Int32, null, Math.Max(-least, least + size));
    }

    /// <summary>
    /// A cast of a double. C# leaves open what a number beyond the type gives. This is what .NET does from version 9
    /// on.
    /// </summary>
    public Value Truncate(Extent extent, Value a, Kind kind, bool isChecked)
    {
        var limit = kind == Kind.Int32 ? Int32Limit : -(double)long.MinValue;
        a = values.Keep(a);
        var whole = values.Keep(values.Call(extent, "trunc", a));
        var isNumber = values.Compare(TokenKind.EqualTo, a, a);
        paths.Throw(isChecked ? values.Or(values.Not(isNumber), IsOutside(whole, limit)) : Value.Truth(false));
        var inside = values.Call(
            extent,
            "max",
            values.Call(extent, "min", whole, Value.Number(limit - 1)),
            Value.Number(-limit)
        );
        return Typed(
            values.Choose(isNumber, Real(extent, TokenKind.Plus, inside, Value.Number(0)), Value.Number(0)),
            kind,
            null,
            0
        );
    }

    private static Value AsReal(Value a) =>
        a.Constant is { } value ? Value.Number(value)
        : a.Expr is null ? a
        : Value.Varying(a.Expr);

    private static Value Typed(Value result, Kind kind, string? code, double bound) =>
        result.Constant is { } value
            ? Value.Number(value + 0.0, kind)
            : new Value(kind)
            {
                Expr = result.Expr,
                Code = code,
                Bound = bound,
            };

    private static Value Fold(string op, long x, long y, Kind kind)
    {
        var count = (int)y & (kind == Kind.Int32 ? 31 : 63);
        var result = op switch
        {
            "&" => x & y,
            "|" => x | y,
            "^" => x ^ y,
            "<<" => x << count,
            ">>" => x >> count,
            _ => kind == Kind.Int32 ? unchecked((int)x) >>> count : x >>> count,
        };
        return Value.Integer(kind == Kind.Int32 ? unchecked((int)result) : result, kind);
    }

    // A decimal holds the exact result, unless that is so large that a double shows the overflow.
    private Value Overflows(string op, Value a, Value b, Value wrapped)
    {
        var first = values.Keep(new Value(a.Kind) { Code = $"({a.Code})" }).Code;
        var isHuge = $"Sys::Math.Abs((double){first} {op} {b.Code}) > 1e19";
        return new Value(Kind.Bool) { Code = $"({isHuge} || (decimal){first} {op} {b.Code} != {wrapped.Code})" };
    }

    // The graph's side of an operation. The prelude's side is the integer operator itself.
    private Value Real(Extent extent, TokenKind op, Value a, Value b) => values.Real(extent, op, AsReal(a), AsReal(b));

    private Value Floor(Extent extent, Value a, double divisor) =>
        values.Call(extent, "floor", Real(extent, TokenKind.Times, a, Value.Number(1 / divisor)));

    private Value IsOutside(Value a, double limit) =>
        values.Or(
            values.Compare(TokenKind.Less, a, Value.Number(-limit)),
            values.Compare(TokenKind.GreaterOrEqual, a, Value.Number(limit))
        );

    // The last bits of a long that the graph has rounded are not known.
    private Value Exact(Value a)
    {
        paths.Throw(a.IsFixed || a.Bound <= LargestExact ? Value.Truth(false) : IsOutside(a, LargestExact));
        return a;
    }

    private Value Wrap(Extent extent, Value a) =>
        Narrow(extent, a with { Bound = LargestExact }, -Int32Limit, 2 * Int32Limit, isChecked: false);

    // A number with the low 32 bits of a product of two ints, and small enough to be exact.
    private Value LowProduct(Extent extent, Value a, Value b)
    {
        const double Half = 1 << 16;
        var high = values.Keep(Floor(extent, b, Half));
        var low = Real(extent, TokenKind.Minus, b, Real(extent, TokenKind.Times, high, Value.Number(Half)));
        var upper = Masked(extent, values.Keep(Real(extent, TokenKind.Times, a, high)), (long)Half - 1);
        return Real(
            extent,
            TokenKind.Plus,
            Real(extent, TokenKind.Times, upper, Value.Number(Half)),
            Real(extent, TokenKind.Times, a, low)
        );
    }

    // Each run of ones in the mask keeps the difference of two remainders.
    private Value Masked(Extent extent, Value a, long mask)
    {
        var sum = Value.Number(0);
        for (var edges = mask ^ (mask << 1); edges != 0; edges &= edges - 1)
        {
            var bit = edges & -edges;
            var rest = Real(
                extent,
                TokenKind.Minus,
                a,
                Real(extent, TokenKind.Times, Floor(extent, a, bit), Value.Number(bit))
            );
            sum =
                bit == 1
                    ? sum
                    : values.Keep(Real(extent, (mask & bit) == 0 ? TokenKind.Plus : TokenKind.Minus, sum, rest));
        }

        return sum;
    }

    private Value? Shift(Extent extent, string op, Value a, Value b)
    {
        if (op == ">>>")
        {
            return null;
        }

        var count = Masked(extent, values.Keep(b), a.Kind == Kind.Int32 ? 31 : 63);
        var scale = values.Call(extent, "pow", Value.Number(2), count);
        if (op == ">>")
        {
            return Typed(values.Call(extent, "floor", Real(extent, TokenKind.Slash, a, scale)), a.Kind, null, a.Bound);
        }

        // Scaling by a power of two is exact at any size.
        var scaled = values.Keep(Real(extent, TokenKind.Times, a, scale));
        paths.Throw(a.Kind == Kind.Int64 ? IsOutside(scaled, -(double)long.MinValue) : Value.Truth(false));
        return a.Kind == Kind.Int32 ? Wrap(extent, scaled) : Typed(scaled, a.Kind, null, 0);
    }

    private Value Divide(Extent extent, string op, Value a, Value b, Kind kind)
    {
        var least = Value.Integer(kind == Kind.Int32 ? int.MinValue : long.MinValue, kind);
        var overflows =
            a.Bound < least.Bound || (!a.IsFixed && kind == Kind.Int64)
                ? Value.Truth(false)
                : values.And(
                    values.Compare(TokenKind.EqualTo, b, Value.Integer(-1)),
                    values.Compare(TokenKind.EqualTo, a, least)
                );
        var throws = values.Keep(values.Or(values.Compare(TokenKind.EqualTo, b, Value.Integer(0)), overflows));
        paths.Throw(throws);
        if (throws.Constant is 1)
        {
            return Value.Integer(0, kind);
        }

        var isFixed = a.IsFixed && b.IsFixed;
        var code = throws.Constant is 0 ? $"({a.Code} {op} {b.Code})" : $"({throws.Code} ? 0 : {a.Code} {op} {b.Code})";
        if (isFixed && !(a.IsSymbolic && b.IsSymbolic && Math.Max(a.Bound, b.Bound) <= LargestExact))
        {
            return new Value(kind) { Code = code };
        }

        var result =
            op == "%"
                ? values.Call(extent, "rem", AsReal(Exact(a)), AsReal(b))
                : values.Call(extent, "trunc", Real(extent, TokenKind.Slash, a, b));
        return Typed(
            Real(extent, TokenKind.Plus, result, Value.Number(0)),
            kind,
            isFixed ? code : null,
            op == "%" ? b.Bound : a.Bound
        );
    }
}
