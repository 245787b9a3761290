namespace FormulaGen.Runtime;

/// <summary>
/// A quantity just beside a point, at a positive distance h: its largest few terms, and a bound on the rest. Unlike
/// a Taylor series it holds roots, poles, logarithms and exponential tails, so zero times infinity comes out right.
/// </summary>
internal partial struct Series
{
    public const int MostTerms = 8;

    /// <summary>The power of a first-order term that stands for whatever vanishes faster.</summary>
    public const double JustBeyond = 1.001;

    // What is left when two coefficients cancel this far is rounding error.
    private const double Noise = 1e-13;

    private Terms _terms;
    private Decay _rest;
    private int _count;
    private int _capacity;

    // Whether the constant term is a limit, and so subject to noise. If not, it is the literal reading's number.
    private bool _isLimit;

    /// <summary>Something that the terms kept do not determine.</summary>
    public static Series Unknown => Below(Decay.Total * -1);

    /// <summary>The literal reading at the point itself. Only the machine's own operations keep it.</summary>
    public double Literal { get; set; }

    public readonly bool IsUnknown => double.IsNegativeInfinity(_rest.Exponential);

    public readonly bool IsZero => _count == 0 && _rest.IsTotal;

    public readonly bool HasTerms => _count > 0;

    /// <summary>Whether it is NaN or infinite all around the point.</summary>
    public readonly bool IsSpecial => _count > 0 && !Coefficient.IsFinite;

    public readonly bool IsConstant => _rest.IsTotal && (_count == 0 || (_count == 1 && Decay.Sign == 0));

    /// <summary>The decay of the largest term, or of the bound if no term is known.</summary>
    public readonly Decay Decay => _count > 0 ? _terms[0].Decay : _rest;

    /// <summary>The decay of the bound on what its terms leave out.</summary>
    public readonly Decay Precision => _rest;

    /// <summary>The coefficient of the largest term. A zero keeps its sign here.</summary>
    public readonly Wide Coefficient => _terms[0].Coefficient;

    /// <summary>The sign beside the point, or 0 if no term is known.</summary>
    public readonly int Sign => _count > 0 ? Coefficient.Sign : 0;

    /// <summary>The constant term, if the series starts with one.</summary>
    public readonly Wide Constant => Decay.Sign == 0 || IsZero ? Coefficient : 0.0;

    /// <summary>What it tends to.</summary>
    public readonly double Limit => Decay.Sign < 0 ? Sign * double.PositiveInfinity : Constant.Value;

    public static implicit operator Series(double value) => Of(value) with { Literal = value };

    public static Series operator -(in Series a) => a.Times(-1, Decay.None);

    public static Series operator -(in Series a, in Series b) => a + -b;

    public static Series operator +(in Series a, in Series b)
    {
        var sum = Beside(a, b, Decay.Min(a._rest, b._rest));
        for (var i = 0; i < a._count + b._count; i++)
        {
            sum.Add(i < a._count ? a._terms[i] : b._terms[i - a._count]);
        }

        return sum;
    }

    public static Series operator *(in Series a, in Series b)
    {
        var product = Beside(a, b, Decay.Min(a.Decay + b._rest, b.Decay + a._rest));
        product._isLimit |= a.Decay.Sign < 0 || b.Decay.Sign < 0;
        for (var i = 0; i < a._count; i++)
        {
            for (var j = 0; j < b._count; j++)
            {
                var x = a._terms[i];
                var y = b._terms[j];
                product.Add(new Term(x.Coefficient * y.Coefficient, x.Decay + y.Decay));
            }
        }

        return product;
    }

    public static Series operator /(in Series a, in Series b)
    {
        var quotient = a * b.Pow(-1);
        if (a.HasTerms && quotient.HasTerms)
        {
            quotient._terms.Set(0, new Term(a.Coefficient / b.Coefficient, quotient.Decay));
        }

        return quotient;
    }

    /// <summary>One term, exactly.</summary>
    /// <param name="coefficient">Its coefficient.</param>
    /// <param name="decay">Its decay.</param>
    /// <param name="capacity">How many terms to keep of whatever is computed from it.</param>
    public static Series Of(Wide coefficient, Decay decay = default, int capacity = 2)
    {
        var series = Below(Decay.Total);
        series._terms.Set(0, new Term(coefficient, decay));
        series._count = coefficient.IsZero ? 0 : 1;
        series._capacity = capacity;
        return series;
    }

    /// <summary>Something of which only a bound is known.</summary>
    public static Series Below(Decay bound) => new() { _rest = bound };

    /// <summary>The terms that vanish.</summary>
    public readonly Series Vanishing()
    {
        var part = Beside(this, this, _rest);
        for (var i = 0; i < _count; i++)
        {
            if (_terms[i].Decay.Sign > 0)
            {
                part.Add(_terms[i]);
            }
        }

        return part;
    }

    /// <summary>The sum of its powers of h at some distance.</summary>
    public readonly double At(double h)
    {
        var sum = IsUnknown ? double.NaN : 0;
        for (var i = _count - 1; i >= 0; i--)
        {
            var decay = _terms[i].Decay;
            sum +=
                decay.Exponential > 0
                    ? 0
                    : _terms[i].Coefficient.Value
                        * Math.Pow(h, decay.Power)
                        / Math.Pow(-Math.Log(h), decay.Logarithmic);
        }

        return sum;
    }

    /// <summary>The same, with the constant term that the literal reading has.</summary>
    public readonly Series WithConstant(Wide constant) => Of(constant) + Vanishing();

    private static Series Beside(in Series a, in Series b, Decay rest) =>
        new()
        {
            _rest = rest,
            _capacity = Math.Max(a._capacity, b._capacity),
            _isLimit = a._isLimit || b._isLimit,
        };

    private readonly Series Times(Wide factor, Decay decay)
    {
        var product = this with { _rest = _rest + decay };
        for (var i = 0; i < _count; i++)
        {
            product._terms.Set(i, new Term(_terms[i].Coefficient * factor, _terms[i].Decay + decay));
        }

        return product;
    }

    private readonly Series WithoutFirst()
    {
        var rest = this;
        rest.Remove(0);
        return rest;
    }

    private void Add(Term term)
    {
        if (!(term.Decay < _rest))
        {
            return;
        }

        var place = 0;
        while (place < _count && _terms[place].Decay < term.Decay)
        {
            place++;
        }

        if (place == _count || term.Decay < _terms[place].Decay)
        {
            Insert(place, term);
            return;
        }

        var sum = _terms[place].Coefficient + term.Coefficient;
        _terms.Set(place, new Term(sum, _terms[place].Decay));
        if (sum.IsWithin(_isLimit || term.Decay.Sign != 0 ? Noise : 0, term.Coefficient))
        {
            Remove(place);
        }
    }

    private void Insert(int place, Term term)
    {
        if (_count == _capacity)
        {
            _rest = place == _count ? term.Decay : _terms[--_count].Decay;
        }

        if (term.Decay < _rest)
        {
            for (var i = _count++; i > place; i--)
            {
                _terms.Set(i, _terms[i - 1]);
            }

            _terms.Set(place, term);
        }
    }

    private void Remove(int place)
    {
        for (_count--; place < _count; place++)
        {
            _terms.Set(place, _terms[place + 1]);
        }

        _terms.Set(_count, default);
    }

    private readonly struct Term(Wide coefficient, Decay decay)
    {
        public Wide Coefficient { get; } = coefficient;

        public Decay Decay { get; } = decay;
    }

    private unsafe struct Terms
    {
        private const int DoublesInTerm = 5;

        private fixed double _storage[MostTerms * DoublesInTerm];

        public readonly Term this[int index]
        {
            get
            {
                fixed (double* first = _storage)
                {
                    return *(Term*)(first + Place(index));
                }
            }
        }

        public void Set(int index, Term term)
        {
            fixed (double* first = _storage)
            {
                *(Term*)(first + Place(index)) = term;
            }
        }

        private static int Place(int index) => (index & (MostTerms - 1)) * DoublesInTerm;
    }
}
