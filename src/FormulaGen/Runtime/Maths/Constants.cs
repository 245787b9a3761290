namespace FormulaGen.Runtime;

/// <summary>Constants shared by the scalar and vector maths. tools/coefficients.py derives them.</summary>
internal static class Constants
{
    public const long One = 0x3FF0_0000_0000_0000;
    public const long ExponentUnit = 1L << 52;
    public const long SignAndExponent = -ExponentUnit;

    /// <summary>The bits of 2^-128. Less these, a number of ordinary size has none of the next.</summary>
    public const long SmallestOrdinary = One - (128 * ExponentUnit);

    public const long BeyondOrdinary = 0x7000_0000_0000_0000;

    public const double MinNormal = 2.2250738585072014e-308;
    public const double Bias = 1023;
    public const double TwoTo52 = 4503599627370496.0;

    /// <summary>Adding this rounds to an integer, and leaves that integer in the low bits of the sum.</summary>
    public const double Rounder = 1.5 * TwoTo52;

    public const double Ln2 = 0.6931471805599453;
    public const double Log2E = 1.4426950408889634;

    /// <summary>
    /// The bits of a float, as an integer, times the first and plus the second are about its logarithm.
    /// </summary>
    public const float CrudeLogScale = (float)(Ln2 / (1 << 23)),
        CrudeLogOffset = (float)(-126.957 * Ln2);

    /// <summary>What the double nearest to pi/2 lacks.</summary>
    public const double HalfPiLow = 6.123233995736766e-17;

    // A high part is short, so its product with a small integer is exact even without a fused multiply-add.
    public const double Ln2High = 0.6931471803691238;
    public const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>Below this magnitude, exp(x) is a normal number.</summary>
    public const double ExpLimit = 708;

    /// <summary>A bound on the relative error of exp(y ln x).</summary>
    public const double PowError = 1e-12;

    /// <summary>The table of log has a row for every twentieth from 0.75 to 1.5.</summary>
    public const double LogRowsPerUnit = 20;

    /// <summary>The bits of sqrt(1/2): without a table, log reduces its argument to the octave from here.</summary>
    public const long LogSeriesStart = 0x3FE6_A09E_667F_3BCD;

    /// <summary>
    /// Adding this to a number's bits puts that octave's exponent, plus one, into the exponent field.
    /// </summary>
    public const long LogShift = One - LogSeriesStart + ExponentUnit;

    // (ln(1 + r) - r) / r^2 for |r| <= 1/32.
    public const double LogT0 = -0.4999999999999993,
        LogT1 = 0.3333333333333327,
        LogT2 = -0.2500000000233204,
        LogT3 = 0.20000000002120089,
        LogT4 = -0.1666665472825626,
        LogT5 = 0.14285703432369223,
        LogT6 = -0.1251955312667663,
        LogT7 = 0.11128886987006753;

    // (2 atanh(s) / s - 2) / s^2, in powers of s^2.
    public const double LogS0 = 0.666666666666667,
        LogS1 = 0.3999999999989945,
        LogS2 = 0.28571428626001427,
        LogS3 = 0.22222211130560726,
        LogS4 = 0.18182889433757515,
        LogS5 = 0.15331711346672997,
        LogS6 = 0.14616576421644387;

    // (exp(r) - 1 - r) / r^2 for |r| <= ln(2)/32.
    public const double ExpT0 = 0.5000000000000002,
        ExpT1 = 0.1666666666530169,
        ExpT2 = 0.04166666666353957,
        ExpT3 = 0.008333449701253456,
        ExpT4 = 0.0013889058575440908;

    // The same for |r| <= ln(2)/2.
    public const double ExpS0 = 0.5000000000000001,
        ExpS1 = 0.16666666666666669,
        ExpS2 = 0.041666666666624164,
        ExpS3 = 0.008333333333330065,
        ExpS4 = 0.0013888888917196719,
        ExpS5 = 0.00019841269863040545,
        ExpS6 = 2.4801521322368692e-05,
        ExpS7 = 2.7557268480310024e-06,
        ExpS8 = 2.7620075879983367e-07,
        ExpS9 = 2.5100375832561234e-08;

    // (2^r - 1) / r for |r| <= 1/32, after its first term, which is ln(2).
    public const double TwoT1 = 0.24022650695910086,
        TwoT2 = 0.05550410866482157,
        TwoT3 = 0.009618129106525682,
        TwoT4 = 0.0013333558145982144,
        TwoT5 = 0.0001540375624545771,
        TwoT6 = 1.5252884163687032e-05;

    // The same for |r| <= 1/2.
    public const double TwoS1 = 0.24022650695910097,
        TwoS2 = 0.0555041086648216,
        TwoS3 = 0.009618129107606888,
        TwoS4 = 0.001333355814641698,
        TwoS5 = 0.0001540353044173605,
        TwoS6 = 1.525273382979676e-05,
        TwoS7 = 1.321544258792169e-06,
        TwoS8 = 1.0178062461589257e-07,
        TwoS9 = 7.072585949269223e-09,
        TwoS10 = 4.4549583082251567e-10;

#if NET
    /// <summary>1/c for a point c near each twentieth, at row 20c modulo 16.</summary>
    public static ReadOnlySpan<double> LogInverses =>
        [
            1.2499999999995561,
            1.1764705882348503,
            1.1111111111106673,
            1.0526315789473686,
            1.0,
            0.9523809523809521,
            0.9090909090909091,
            0.8695652173910824,
            0.8333333333333336,
            0.799999999999778,
            0.769230769230769,
            0.7407407407409625,
            0.7142857142857142,
            0.6896551724137929,
            0.6666666666664446,
            1.311475409836066,
        ];

    /// <summary>ln(c). Each c was chosen to make this almost exact, so it needs no low part.</summary>
    public static ReadOnlySpan<double> Logs =>
        [
            -0.22314355131385466,
            -0.16251892949739766,
            -0.10536051565742686,
            -0.05129329438755069,
            0.0,
            0.04879016416943229,
            0.0953101798043249,
            0.13976194237541395,
            0.18232155679395431,
            0.22314355131448727,
            0.2623642644674913,
            0.3001045924500387,
            0.33647223662121306,
            0.3715635564324833,
            0.4054651081084975,
            -0.27115277050057063,
        ];

    /// <summary>2^(i/16).</summary>
    public static ReadOnlySpan<double> PowersOfTwo =>
        [
            1.0,
            1.0442737824274138,
            1.0905077326652577,
            1.1387886347566916,
            1.189207115002721,
            1.241857812073484,
            1.2968395546510096,
            1.3542555469368927,
            1.4142135623730951,
            1.4768261459394993,
            1.5422108254079407,
            1.6104903319492543,
            1.681792830507429,
            1.7562521603732995,
            1.8340080864093424,
            1.9152065613971474,
        ];
#endif
}
