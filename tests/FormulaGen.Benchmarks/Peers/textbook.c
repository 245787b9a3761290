/* Written by tools/textbook_peers.py. */
#include <math.h>
#include <string.h>

/* One ulp off. gcc would turn an exact third into cbrt, which it does not vectorise. */
#define THREE 3.0000000000000004
#define cbrt(x) pow(x, 1 / THREE)

/* The pointers are copied so that gcc knows them to be fixed. */
#define LOOP(name, inputs, outputs) \
    void name(double *const *columns, int count) \
    { \
        double *in_[inputs], *out_[outputs]; \
        memcpy(in_, columns, sizeof in_); \
        memcpy(out_, columns + inputs, sizeof out_); \
        _Pragma("omp simd") \
        for (int at = 0; at < count; at++)

LOOP(Gravitation, 3, 1)
    {
        const double m1 = in_[0][at];
        const double m2 = in_[1][at];
        const double r = in_[2][at];
        out_[0][at] = 6.6739999999999994e-11*m1*m2/pow(r, 2);
    }
}

LOOP(GravitationGradient, 3, 4)
    {
        const double m1 = in_[0][at];
        const double m2 = in_[1][at];
        const double r = in_[2][at];
        const double t_0 = 6.6739999999999994e-11/pow(r, 2);
        const double t_1 = m2*t_0;
        out_[0][at] = m1*t_1;
        out_[1][at] = t_1;
        out_[2][at] = m1*t_0;
        out_[3][at] = -1.3347999999999999e-10*m1*m2/pow(r, 3);
    }
}

LOOP(KineticEnergy, 4, 1)
    {
        const double m = in_[0][at];
        const double u = in_[1][at];
        const double v = in_[2][at];
        const double w = in_[3][at];
        out_[0][at] = (1.0/2.0)*m*(pow(u, 2) + pow(v, 2) + pow(w, 2));
    }
}

LOOP(KineticEnergyGradient, 4, 5)
    {
        const double m = in_[0][at];
        const double u = in_[1][at];
        const double v = in_[2][at];
        const double w = in_[3][at];
        const double t_0 = pow(u, 2);
        const double t_1 = pow(v, 2);
        const double t_2 = pow(w, 2);
        out_[0][at] = (1.0/2.0)*m*(t_0 + t_1 + t_2);
        out_[1][at] = (1.0/2.0)*t_0 + (1.0/2.0)*t_1 + (1.0/2.0)*t_2;
        out_[2][at] = m*u;
        out_[3][at] = m*v;
        out_[4][at] = m*w;
    }
}

LOOP(Distance, 4, 1)
    {
        const double x1 = in_[0][at];
        const double y1 = in_[1][at];
        const double x2 = in_[2][at];
        const double y2 = in_[3][at];
        out_[0][at] = sqrt(pow(-x1 + x2, 2) + pow(-y1 + y2, 2) + 0.01);
    }
}

LOOP(DistanceGradient, 4, 5)
    {
        const double x1 = in_[0][at];
        const double y1 = in_[1][at];
        const double x2 = in_[2][at];
        const double y2 = in_[3][at];
        const double t_0 = x1 - x2;
        const double t_1 = -t_0;
        const double t_2 = y1 - y2;
        const double t_3 = -t_2;
        const double t_4 = sqrt(pow(t_1, 2) + pow(t_3, 2) + 0.01);
        const double t_5 = 1.0/t_4;
        out_[0][at] = t_4;
        out_[1][at] = t_0*t_5;
        out_[2][at] = t_2*t_5;
        out_[3][at] = t_1*t_5;
        out_[4][at] = t_3*t_5;
    }
}

LOOP(CentreOfMass, 4, 1)
    {
        const double m1 = in_[0][at];
        const double r1 = in_[1][at];
        const double m2 = in_[2][at];
        const double r2 = in_[3][at];
        out_[0][at] = (m1*r1 + m2*r2)/(m1 + m2);
    }
}

LOOP(CentreOfMassGradient, 4, 5)
    {
        const double m1 = in_[0][at];
        const double r1 = in_[1][at];
        const double m2 = in_[2][at];
        const double r2 = in_[3][at];
        const double t_0 = m1 + m2;
        const double t_1 = 1.0/t_0;
        const double t_2 = m1*r1 + m2*r2;
        const double t_3 = -t_2/pow(t_0, 2);
        out_[0][at] = t_1*t_2;
        out_[1][at] = r1*t_1 + t_3;
        out_[2][at] = m1*t_1;
        out_[3][at] = r2*t_1 + t_3;
        out_[4][at] = m2*t_1;
    }
}

LOOP(Pendulum, 2, 1)
    {
        const double l = in_[0][at];
        const double g = in_[1][at];
        out_[0][at] = 2*M_PI*sqrt(l/g);
    }
}

LOOP(PendulumGradient, 2, 3)
    {
        const double l = in_[0][at];
        const double g = in_[1][at];
        const double t_0 = 1.0/g;
        const double t_1 = M_PI*sqrt(l*t_0);
        out_[0][at] = 2*t_1;
        out_[1][at] = t_1/l;
        out_[2][at] = -t_0*t_1;
    }
}

LOOP(RocketSpeed, 3, 1)
    {
        const double exhaust = in_[0][at];
        const double fuel = in_[1][at];
        const double dry = in_[2][at];
        out_[0][at] = exhaust*log((dry + fuel)/dry);
    }
}

LOOP(RocketSpeedGradient, 3, 4)
    {
        const double exhaust = in_[0][at];
        const double fuel = in_[1][at];
        const double dry = in_[2][at];
        const double t_0 = 1.0/dry;
        const double t_1 = dry + fuel;
        const double t_2 = log(t_0*t_1);
        const double t_3 = exhaust/t_1;
        out_[0][at] = exhaust*t_2;
        out_[1][at] = t_2;
        out_[2][at] = t_3;
        out_[3][at] = dry*t_3*(t_0 - t_1/pow(dry, 2));
    }
}

LOOP(Resonance, 4, 1)
    {
        const double f = in_[0][at];
        const double w = in_[1][at];
        const double w0 = in_[2][at];
        const double damping = in_[3][at];
        const double t_0 = pow(w, 2);
        out_[0][at] = f/sqrt(pow(damping, 2)*t_0 + pow(-t_0 + pow(w0, 2), 2));
    }
}

LOOP(ResonanceGradient, 4, 5)
    {
        const double f = in_[0][at];
        const double w = in_[1][at];
        const double w0 = in_[2][at];
        const double damping = in_[3][at];
        const double t_0 = pow(damping, 2);
        const double t_1 = pow(w, 2);
        const double t_2 = -t_1 + pow(w0, 2);
        const double t_3 = t_0*t_1 + pow(t_2, 2);
        const double t_4 = pow(t_3, -1.0/2.0);
        const double t_5 = f/pow(t_3, 3.0/2.0);
        out_[0][at] = f*t_4;
        out_[1][at] = t_4;
        out_[2][at] = t_5*(-t_0*w + 2*t_2*w);
        out_[3][at] = -2*t_2*t_5*w0;
        out_[4][at] = -damping*t_1*t_5;
    }
}

LOOP(BeamDeflection, 4, 1)
    {
        const double load = in_[0][at];
        const double l = in_[1][at];
        const double e = in_[2][at];
        const double i = in_[3][at];
        out_[0][at] = (1.0/48.0)*pow(l, 3)*load/(e*i);
    }
}

LOOP(BeamDeflectionGradient, 4, 5)
    {
        const double load = in_[0][at];
        const double l = in_[1][at];
        const double e = in_[2][at];
        const double i = in_[3][at];
        const double t_0 = 1.0/e;
        const double t_1 = 1.0/i;
        const double t_2 = t_0*t_1;
        const double t_3 = (1.0/48.0)*pow(l, 3);
        const double t_4 = t_2*t_3;
        const double t_5 = load*t_3;
        out_[0][at] = load*t_4;
        out_[1][at] = t_4;
        out_[2][at] = (1.0/16.0)*pow(l, 2)*load*t_2;
        out_[3][at] = -t_1*t_5/pow(e, 2);
        out_[4][at] = -t_0*t_5/pow(i, 2);
    }
}

LOOP(Projectile, 2, 1)
    {
        const double v = in_[0][at];
        const double angle = in_[1][at];
        out_[0][at] = 0.1019367991845056*pow(v, 2)*sin(2*angle);
    }
}

LOOP(ProjectileGradient, 2, 3)
    {
        const double v = in_[0][at];
        const double angle = in_[1][at];
        const double t_0 = pow(v, 2);
        const double t_1 = 2*angle;
        const double t_2 = sin(t_1);
        out_[0][at] = 0.1019367991845056*t_0*t_2;
        out_[1][at] = 0.2038735983690112*t_2*v;
        out_[2][at] = 0.2038735983690112*t_0*cos(t_1);
    }
}

LOOP(Torque, 3, 1)
    {
        const double r = in_[0][at];
        const double f = in_[1][at];
        const double angle = in_[2][at];
        out_[0][at] = f*r*sin(angle);
    }
}

LOOP(TorqueGradient, 3, 4)
    {
        const double r = in_[0][at];
        const double f = in_[1][at];
        const double angle = in_[2][at];
        const double t_0 = sin(angle);
        const double t_1 = f*t_0;
        out_[0][at] = r*t_1;
        out_[1][at] = t_1;
        out_[2][at] = r*t_0;
        out_[3][at] = f*r*cos(angle);
    }
}

LOOP(DampedWave, 4, 1)
    {
        const double a = in_[0][at];
        const double decay = in_[1][at];
        const double w = in_[2][at];
        const double t = in_[3][at];
        out_[0][at] = a*exp(-decay*t)*cos(t*w);
    }
}

LOOP(DampedWaveGradient, 4, 5)
    {
        const double a = in_[0][at];
        const double decay = in_[1][at];
        const double w = in_[2][at];
        const double t = in_[3][at];
        const double t_0 = t*w;
        const double t_1 = exp(-decay*t);
        const double t_2 = t_1*cos(t_0);
        const double t_3 = a*t_2;
        const double t_4 = a*t_1*sin(t_0);
        out_[0][at] = t_3;
        out_[1][at] = t_2;
        out_[2][at] = -t*t_3;
        out_[3][at] = -t*t_4;
        out_[4][at] = -decay*t_3 - t_4*w;
    }
}

LOOP(Catenary, 2, 1)
    {
        const double a = in_[0][at];
        const double x = in_[1][at];
        out_[0][at] = a*cosh(x/a);
    }
}

LOOP(CatenaryGradient, 2, 3)
    {
        const double a = in_[0][at];
        const double x = in_[1][at];
        const double t_0 = x/a;
        const double t_1 = cosh(t_0);
        const double t_2 = sinh(t_0);
        out_[0][at] = a*t_1;
        out_[1][at] = -t_0*t_2 + t_1;
        out_[2][at] = t_2;
    }
}

LOOP(OrbitRadius, 3, 1)
    {
        const double a = in_[0][at];
        const double e = in_[1][at];
        const double angle = in_[2][at];
        out_[0][at] = a*(1 - 1.0/16.0*pow(e, 2))/((1.0/4.0)*e*cos(angle) + 1);
    }
}

LOOP(OrbitRadiusGradient, 3, 4)
    {
        const double a = in_[0][at];
        const double e = in_[1][at];
        const double angle = in_[2][at];
        const double t_0 = 1 - 1.0/16.0*pow(e, 2);
        const double t_1 = (1.0/4.0)*cos(angle);
        const double t_2 = e*t_1 + 1;
        const double t_3 = 1.0/t_2;
        const double t_4 = t_0*t_3;
        const double t_5 = a*e;
        const double t_6 = t_0/pow(t_2, 2);
        out_[0][at] = a*t_4;
        out_[1][at] = t_4;
        out_[2][at] = -a*t_1*t_6 - 1.0/8.0*t_3*t_5;
        out_[3][at] = (1.0/4.0)*t_5*t_6*sin(angle);
    }
}

LOOP(Lorentz, 3, 1)
    {
        const double m = in_[0][at];
        const double v = in_[1][at];
        const double c = in_[2][at];
        out_[0][at] = m/sqrt(1 - 1.0/16.0*pow(v, 2)/pow(c, 2));
    }
}

LOOP(LorentzGradient, 3, 4)
    {
        const double m = in_[0][at];
        const double v = in_[1][at];
        const double c = in_[2][at];
        const double t_0 = pow(v, 2);
        const double t_1 = (1.0/16.0)/pow(c, 2);
        const double t_2 = -t_0*t_1 + 1;
        const double t_3 = pow(t_2, -1.0/2.0);
        const double t_4 = m/pow(t_2, 3.0/2.0);
        out_[0][at] = m*t_3;
        out_[1][at] = t_3;
        out_[2][at] = t_1*t_4*v;
        out_[3][at] = -1.0/16.0*t_0*t_4/pow(c, 3);
    }
}

LOOP(AddedSpeeds, 3, 1)
    {
        const double u = in_[0][at];
        const double v = in_[1][at];
        const double c = in_[2][at];
        out_[0][at] = (u + v)/(1 + u*v/pow(c, 2));
    }
}

LOOP(AddedSpeedsGradient, 3, 4)
    {
        const double u = in_[0][at];
        const double v = in_[1][at];
        const double c = in_[2][at];
        const double t_0 = u + v;
        const double t_1 = pow(c, -2);
        const double t_2 = t_1*v;
        const double t_3 = t_2*u + 1;
        const double t_4 = 1.0/t_3;
        const double t_5 = t_0/pow(t_3, 2);
        const double t_6 = t_5*u;
        out_[0][at] = t_0*t_4;
        out_[1][at] = -t_2*t_5 + t_4;
        out_[2][at] = -t_1*t_6 + t_4;
        out_[3][at] = 2*t_6*v/pow(c, 3);
    }
}

LOOP(ThinLens, 3, 1)
    {
        const double near = in_[0][at];
        const double far = in_[1][at];
        const double n = in_[2][at];
        out_[0][at] = 1.0/(1.0/near + n/far);
    }
}

LOOP(ThinLensGradient, 3, 4)
    {
        const double near = in_[0][at];
        const double far = in_[1][at];
        const double n = in_[2][at];
        const double t_0 = 1.0/far;
        const double t_1 = n*t_0 + 1.0/near;
        const double t_2 = pow(t_1, -2);
        out_[0][at] = 1.0/t_1;
        out_[1][at] = t_2/pow(near, 2);
        out_[2][at] = n*t_2/pow(far, 2);
        out_[3][at] = -t_0*t_2;
    }
}

LOOP(Capacitor, 4, 1)
    {
        const double v = in_[0][at];
        const double t = in_[1][at];
        const double r = in_[2][at];
        const double c = in_[3][at];
        out_[0][at] = v*(1 - exp(-t/(c*r)));
    }
}

LOOP(CapacitorGradient, 4, 5)
    {
        const double v = in_[0][at];
        const double t = in_[1][at];
        const double r = in_[2][at];
        const double c = in_[3][at];
        const double t_0 = 1.0/c;
        const double t_1 = 1.0/r;
        const double t_2 = t_0*t_1;
        const double t_3 = exp(-t*t_2);
        const double t_4 = 1 - t_3;
        const double t_5 = t_3*v;
        const double t_6 = t*t_5;
        out_[0][at] = t_4*v;
        out_[1][at] = t_4;
        out_[2][at] = t_2*t_5;
        out_[3][at] = -t_0*t_6/pow(r, 2);
        out_[4][at] = -t_1*t_6/pow(c, 2);
    }
}

LOOP(Diode, 3, 1)
    {
        const double i0 = in_[0][at];
        const double v = in_[1][at];
        const double t = in_[2][at];
        out_[0][at] = i0*(exp(v/t) - 1);
    }
}

LOOP(DiodeGradient, 3, 4)
    {
        const double i0 = in_[0][at];
        const double v = in_[1][at];
        const double t = in_[2][at];
        const double t_0 = 1.0/t;
        const double t_1 = exp(t_0*v);
        const double t_2 = t_1 - 1;
        const double t_3 = i0*t_1;
        out_[0][at] = i0*t_2;
        out_[1][at] = t_2;
        out_[2][at] = t_0*t_3;
        out_[3][at] = -t_3*v/pow(t, 2);
    }
}

LOOP(Decibels, 2, 1)
    {
        const double power = in_[0][at];
        const double reference = in_[1][at];
        out_[0][at] = 4.3429448190325183*log(4*power/reference);
    }
}

LOOP(DecibelsGradient, 2, 3)
    {
        const double power = in_[0][at];
        const double reference = in_[1][at];
        const double t_0 = 1.0/reference;
        out_[0][at] = 4.3429448190325183*log(4*power*t_0);
        out_[1][at] = 4.3429448190325183/power;
        out_[2][at] = -4.3429448190325183*t_0;
    }
}

LOOP(Snell, 2, 1)
    {
        const double n = in_[0][at];
        const double angle = in_[1][at];
        out_[0][at] = asin(sin(angle)/(n + 1));
    }
}

LOOP(SnellGradient, 2, 3)
    {
        const double n = in_[0][at];
        const double angle = in_[1][at];
        const double t_0 = sin(angle);
        const double t_1 = n + 1;
        const double t_2 = 1.0/t_1;
        const double t_3 = pow(t_1, -2);
        const double t_4 = pow(-pow(t_0, 2)*t_3 + 1, -1.0/2.0);
        out_[0][at] = asin(t_0*t_2);
        out_[1][at] = -t_0*t_3*t_4;
        out_[2][at] = t_2*t_4*cos(angle);
    }
}

LOOP(Interference, 3, 1)
    {
        const double i1 = in_[0][at];
        const double i2 = in_[1][at];
        const double phase = in_[2][at];
        out_[0][at] = i1 + i2 + 2*sqrt(i1*i2)*cos(phase);
    }
}

LOOP(InterferenceGradient, 3, 4)
    {
        const double i1 = in_[0][at];
        const double i2 = in_[1][at];
        const double phase = in_[2][at];
        const double t_0 = sqrt(i1*i2);
        const double t_1 = t_0*cos(phase);
        out_[0][at] = i1 + i2 + 2*t_1;
        out_[1][at] = 1 + t_1/i1;
        out_[2][at] = 1 + t_1/i2;
        out_[3][at] = -2*t_0*sin(phase);
    }
}

LOOP(PhaseAngle, 3, 1)
    {
        const double w = in_[0][at];
        const double l = in_[1][at];
        const double r = in_[2][at];
        out_[0][at] = atan(l*w/r);
    }
}

LOOP(PhaseAngleGradient, 3, 4)
    {
        const double w = in_[0][at];
        const double l = in_[1][at];
        const double r = in_[2][at];
        const double t_0 = 1.0/r;
        const double t_1 = l*t_0;
        const double t_2 = pow(r, -2);
        const double t_3 = 1.0/(pow(l, 2)*t_2*pow(w, 2) + 1);
        const double t_4 = t_3*w;
        out_[0][at] = atan(t_1*w);
        out_[1][at] = t_1*t_3;
        out_[2][at] = t_0*t_4;
        out_[3][at] = -l*t_2*t_4;
    }
}

LOOP(Compton, 2, 1)
    {
        const double energy = in_[0][at];
        const double angle = in_[1][at];
        out_[0][at] = energy/(energy*(1 - cos(angle)) + 1);
    }
}

LOOP(ComptonGradient, 2, 3)
    {
        const double energy = in_[0][at];
        const double angle = in_[1][at];
        const double t_0 = cos(angle) - 1;
        const double t_1 = -energy*t_0 + 1;
        const double t_2 = 1.0/t_1;
        const double t_3 = pow(t_1, -2);
        out_[0][at] = energy*t_2;
        out_[1][at] = energy*t_0*t_3 + t_2;
        out_[2][at] = -pow(energy, 2)*t_3*sin(angle);
    }
}

LOOP(Bragg, 2, 1)
    {
        const double wavelength = in_[0][at];
        const double spacing = in_[1][at];
        out_[0][at] = asin((1.0/4.0)*wavelength/spacing);
    }
}

LOOP(BraggGradient, 2, 3)
    {
        const double wavelength = in_[0][at];
        const double spacing = in_[1][at];
        const double t_0 = (1.0/4.0)/spacing;
        const double t_1 = pow(spacing, -2);
        const double t_2 = pow(-1.0/16.0*t_1*pow(wavelength, 2) + 1, -1.0/2.0);
        out_[0][at] = asin(t_0*wavelength);
        out_[1][at] = t_0*t_2;
        out_[2][at] = -1.0/4.0*t_1*t_2*wavelength;
    }
}

LOOP(IdealGas, 3, 1)
    {
        const double n = in_[0][at];
        const double t = in_[1][at];
        const double v = in_[2][at];
        out_[0][at] = 8.3140000000000001*n*t/v;
    }
}

LOOP(IdealGasGradient, 3, 4)
    {
        const double n = in_[0][at];
        const double t = in_[1][at];
        const double v = in_[2][at];
        const double t_0 = 8.3140000000000001/v;
        const double t_1 = t*t_0;
        out_[0][at] = n*t_1;
        out_[1][at] = t_1;
        out_[2][at] = n*t_0;
        out_[3][at] = -8.3140000000000001*n*t/pow(v, 2);
    }
}

LOOP(VanDerWaals, 3, 1)
    {
        const double t = in_[0][at];
        const double v = in_[1][at];
        const double a = in_[2][at];
        out_[0][at] = -a/pow(v, 2) + 8.3140000000000001*t/(v - 0.040000000000000001);
    }
}

LOOP(VanDerWaalsGradient, 3, 4)
    {
        const double t = in_[0][at];
        const double v = in_[1][at];
        const double a = in_[2][at];
        const double t_0 = pow(v, -2);
        const double t_1 = v - 0.040000000000000001;
        const double t_2 = 1.0/t_1;
        out_[0][at] = -a*t_0 + 8.3140000000000001*t*t_2;
        out_[1][at] = 8.3140000000000001*t_2;
        out_[2][at] = 2*a/pow(v, 3) - 8.3140000000000001*t/pow(t_1, 2);
        out_[3][at] = -t_0;
    }
}

LOOP(Radiation, 3, 1)
    {
        const double area = in_[0][at];
        const double hot = in_[1][at];
        const double cold = in_[2][at];
        out_[0][at] = 5.6699999999999998e-8*area*(-pow(cold, 4) + pow(hot + 3, 4));
    }
}

LOOP(RadiationGradient, 3, 4)
    {
        const double area = in_[0][at];
        const double hot = in_[1][at];
        const double cold = in_[2][at];
        const double t_0 = pow(cold, 4);
        const double t_1 = hot + 3;
        const double t_2 = pow(t_1, 4);
        const double t_3 = 2.2679999999999999e-7*area;
        out_[0][at] = 5.6699999999999998e-8*area*(-t_0 + t_2);
        out_[1][at] = -5.6699999999999998e-8*t_0 + 5.6699999999999998e-8*t_2;
        out_[2][at] = pow(t_1, 3)*t_3;
        out_[3][at] = -pow(cold, 3)*t_3;
    }
}

LOOP(Planck, 2, 1)
    {
        const double w = in_[0][at];
        const double t = in_[1][at];
        out_[0][at] = pow(w, 3)/(exp(w/t) - 1);
    }
}

LOOP(PlanckGradient, 2, 3)
    {
        const double w = in_[0][at];
        const double t = in_[1][at];
        const double t_0 = pow(w, 3);
        const double t_1 = 1.0/t;
        const double t_2 = exp(t_1*w);
        const double t_3 = t_2 - 1;
        const double t_4 = 1.0/t_3;
        const double t_5 = t_2/pow(t_3, 2);
        out_[0][at] = t_0*t_4;
        out_[1][at] = -t_0*t_1*t_5 + 3*t_4*pow(w, 2);
        out_[2][at] = t_5*pow(w, 4)/pow(t, 2);
    }
}

LOOP(Arrhenius, 3, 1)
    {
        const double a = in_[0][at];
        const double energy = in_[1][at];
        const double t = in_[2][at];
        out_[0][at] = a*exp(-0.12027904738994467*energy/t);
    }
}

LOOP(ArrheniusGradient, 3, 4)
    {
        const double a = in_[0][at];
        const double energy = in_[1][at];
        const double t = in_[2][at];
        const double t_0 = 0.12027904738994467/t;
        const double t_1 = exp(-energy*t_0);
        const double t_2 = a*t_1;
        out_[0][at] = t_2;
        out_[1][at] = t_1;
        out_[2][at] = -t_0*t_2;
        out_[3][at] = 0.12027904738994467*energy*t_2/pow(t, 2);
    }
}

LOOP(LogMean, 2, 1)
    {
        const double a = in_[0][at];
        const double b = in_[1][at];
        const double t_0 = a + 3;
        out_[0][at] = (-b + t_0)/log(t_0/b);
    }
}

LOOP(LogMeanGradient, 2, 3)
    {
        const double a = in_[0][at];
        const double b = in_[1][at];
        const double t_0 = a + 3;
        const double t_1 = -b + t_0;
        const double t_2 = 1.0/b;
        const double t_3 = log(t_0*t_2);
        const double t_4 = 1.0/t_3;
        const double t_5 = pow(t_3, -2);
        out_[0][at] = t_1*t_4;
        out_[1][at] = t_4 - t_1*t_5/t_0;
        out_[2][at] = t_1*t_2*t_5 - t_4;
    }
}

LOOP(DittusBoelter, 2, 1)
    {
        const double re = in_[0][at];
        const double pr = in_[1][at];
        out_[0][at] = 0.023*pow(pr, 0.40000000000000002)*pow(re, 0.80000000000000004);
    }
}

LOOP(DittusBoelterGradient, 2, 3)
    {
        const double re = in_[0][at];
        const double pr = in_[1][at];
        const double t_0 = pow(pr, 0.40000000000000002);
        const double t_1 = pow(re, 0.80000000000000004);
        out_[0][at] = 0.023*t_0*t_1;
        out_[1][at] = 0.0184*pow(re, -0.19999999999999996)*t_0;
        out_[2][at] = 0.0091999999999999998*pow(pr, -0.59999999999999998)*t_1;
    }
}

LOOP(Isentropic, 2, 1)
    {
        const double mach = in_[0][at];
        const double k = in_[1][at];
        out_[0][at] = pow((1.0/8.0)*k*pow(mach, 2) + 1, 3.5);
    }
}

LOOP(IsentropicGradient, 2, 3)
    {
        const double mach = in_[0][at];
        const double k = in_[1][at];
        const double t_0 = pow(mach, 2);
        const double t_1 = (1.0/8.0)*k*t_0 + 1;
        const double t_2 = pow(t_1, 2.5);
        out_[0][at] = pow(t_1, 3.5);
        out_[1][at] = 0.875*k*mach*t_2;
        out_[2][at] = 0.4375*t_0*t_2;
    }
}

LOOP(Manning, 3, 1)
    {
        const double n = in_[0][at];
        const double radius = in_[1][at];
        const double slope = in_[2][at];
        out_[0][at] = pow(radius, 2.0/THREE)*sqrt(slope)/n;
    }
}

LOOP(ManningGradient, 3, 4)
    {
        const double n = in_[0][at];
        const double radius = in_[1][at];
        const double slope = in_[2][at];
        const double t_0 = 1.0/n;
        const double t_1 = pow(radius, 2.0/THREE);
        const double t_2 = sqrt(slope);
        const double t_3 = t_1*t_2;
        out_[0][at] = t_0*t_3;
        out_[1][at] = -t_3/pow(n, 2);
        out_[2][at] = (2.0/THREE)*t_0*t_2/cbrt(radius);
        out_[3][at] = (1.0/2.0)*t_0*t_1/t_2;
    }
}

LOOP(Bernoulli, 4, 1)
    {
        const double p = in_[0][at];
        const double rho = in_[1][at];
        const double v = in_[2][at];
        const double h = in_[3][at];
        out_[0][at] = 9.8100000000000005*h*rho + p + (1.0/2.0)*rho*pow(v, 2);
    }
}

LOOP(BernoulliGradient, 4, 5)
    {
        const double p = in_[0][at];
        const double rho = in_[1][at];
        const double v = in_[2][at];
        const double h = in_[3][at];
        const double t_0 = 9.8100000000000005*h;
        const double t_1 = (1.0/2.0)*pow(v, 2);
        out_[0][at] = p + rho*t_0 + rho*t_1;
        out_[1][at] = 1;
        out_[2][at] = t_0 + t_1;
        out_[3][at] = rho*v;
        out_[4][at] = 9.8100000000000005*rho;
    }
}

LOOP(FinEfficiency, 2, 1)
    {
        const double m = in_[0][at];
        const double l = in_[1][at];
        out_[0][at] = tanh(l*m)/(l*m);
    }
}

LOOP(FinEfficiencyGradient, 2, 3)
    {
        const double m = in_[0][at];
        const double l = in_[1][at];
        const double t_0 = 1.0/m;
        const double t_1 = 1.0/l;
        const double t_2 = tanh(l*m);
        const double t_3 = t_1*t_2;
        const double t_4 = 1 - pow(t_2, 2);
        out_[0][at] = t_0*t_3;
        out_[1][at] = t_0*t_4 - t_3/pow(m, 2);
        out_[2][at] = t_1*t_4 - t_0*t_2/pow(l, 2);
    }
}

LOOP(WaveSpeed, 2, 1)
    {
        const double k = in_[0][at];
        const double depth = in_[1][at];
        out_[0][at] = 3.1320919526731652*sqrt(tanh(depth*k)/k);
    }
}

LOOP(WaveSpeedGradient, 2, 3)
    {
        const double k = in_[0][at];
        const double depth = in_[1][at];
        const double t_0 = 1.0/k;
        const double t_1 = tanh(depth*k);
        const double t_2 = 3.1320919526731652*sqrt(t_0*t_1);
        const double t_3 = pow(t_1, 2);
        const double t_4 = k*t_2/t_1;
        out_[0][at] = t_2;
        out_[1][at] = t_4*((1.0/2.0)*depth*t_0*(1 - t_3) - 1.0/2.0*t_1/pow(k, 2));
        out_[2][at] = t_4*(1.0/2.0 - 1.0/2.0*t_3);
    }
}

LOOP(ButlerVolmer, 3, 1)
    {
        const double i0 = in_[0][at];
        const double over = in_[1][at];
        const double t = in_[2][at];
        out_[0][at] = 2*i0*sinh((1.0/2.0)*over/t);
    }
}

LOOP(ButlerVolmerGradient, 3, 4)
    {
        const double i0 = in_[0][at];
        const double over = in_[1][at];
        const double t = in_[2][at];
        const double t_0 = 1.0/t;
        const double t_1 = (1.0/2.0)*over*t_0;
        const double t_2 = 2*sinh(t_1);
        const double t_3 = i0*cosh(t_1);
        out_[0][at] = i0*t_2;
        out_[1][at] = t_2;
        out_[2][at] = t_0*t_3;
        out_[3][at] = -over*t_3/pow(t, 2);
    }
}

LOOP(MichaelisMenten, 3, 1)
    {
        const double top = in_[0][at];
        const double s = in_[1][at];
        const double k = in_[2][at];
        out_[0][at] = s*top/(k + s);
    }
}

LOOP(MichaelisMentenGradient, 3, 4)
    {
        const double top = in_[0][at];
        const double s = in_[1][at];
        const double k = in_[2][at];
        const double t_0 = k + s;
        const double t_1 = 1.0/t_0;
        const double t_2 = s*t_1;
        const double t_3 = s*top/pow(t_0, 2);
        out_[0][at] = t_2*top;
        out_[1][at] = t_2;
        out_[2][at] = t_1*top - t_3;
        out_[3][at] = -t_3;
    }
}

LOOP(Logistic, 3, 1)
    {
        const double k = in_[0][at];
        const double rate = in_[1][at];
        const double t = in_[2][at];
        out_[0][at] = k/(1 + 9*exp(-rate*t));
    }
}

LOOP(LogisticGradient, 3, 4)
    {
        const double k = in_[0][at];
        const double rate = in_[1][at];
        const double t = in_[2][at];
        const double t_0 = 9*exp(-rate*t);
        const double t_1 = t_0 + 1;
        const double t_2 = 1.0/t_1;
        const double t_3 = k*t_0/pow(t_1, 2);
        out_[0][at] = k*t_2;
        out_[1][at] = t_2;
        out_[2][at] = t*t_3;
        out_[3][at] = rate*t_3;
    }
}

LOOP(Gaussian, 3, 1)
    {
        const double x = in_[0][at];
        const double mean = in_[1][at];
        const double sigma = in_[2][at];
        out_[0][at] = (1.0/2.0)*M_SQRT2*exp(-1.0/2.0*pow(-mean + x, 2)/pow(sigma, 2))/(sqrt(M_PI)*sigma);
    }
}

LOOP(GaussianGradient, 3, 4)
    {
        const double x = in_[0][at];
        const double mean = in_[1][at];
        const double sigma = in_[2][at];
        const double t_0 = M_SQRT2;
        const double t_1 = pow(M_PI, -1.0/2.0);
        const double t_2 = pow(-mean + x, 2);
        const double t_3 = (1.0/2.0)/pow(sigma, 2);
        const double t_4 = exp(-t_2*t_3);
        const double t_5 = t_0*t_1*t_4;
        const double t_6 = 2*mean - 2*x;
        const double t_7 = (1.0/4.0)*t_5/pow(sigma, 3);
        out_[0][at] = (1.0/2.0)*t_5/sigma;
        out_[1][at] = t_6*t_7;
        out_[2][at] = -t_6*t_7;
        out_[3][at] = -t_3*t_5 + (1.0/2.0)*t_0*t_1*t_2*t_4/pow(sigma, 4);
    }
}

LOOP(Annuity, 3, 1)
    {
        const double payment = in_[0][at];
        const double rate = in_[1][at];
        const double years = in_[2][at];
        out_[0][at] = 50*payment*(1 - pow((1.0/50.0)*rate + 1, -10*years))/rate;
    }
}

LOOP(AnnuityGradient, 3, 4)
    {
        const double payment = in_[0][at];
        const double rate = in_[1][at];
        const double years = in_[2][at];
        const double t_0 = 1.0/rate;
        const double t_1 = (1.0/50.0)*rate + 1;
        const double t_2 = 10*years;
        const double t_3 = pow(t_1, -t_2);
        const double t_4 = 50 - 50*t_3;
        const double t_5 = t_0*t_4;
        const double t_6 = payment*t_0*t_3;
        out_[0][at] = payment*t_5;
        out_[1][at] = t_5;
        out_[2][at] = -payment*t_4/pow(rate, 2) + t_2*t_6/t_1;
        out_[3][at] = 500*t_6*log(t_1);
    }
}

LOOP(SunHeight, 3, 1)
    {
        const double latitude = in_[0][at];
        const double declination = in_[1][at];
        const double hour = in_[2][at];
        out_[0][at] = sin(declination)*sin(latitude) + cos(declination)*cos(hour)*cos(latitude);
    }
}

LOOP(SunHeightGradient, 3, 4)
    {
        const double latitude = in_[0][at];
        const double declination = in_[1][at];
        const double hour = in_[2][at];
        const double t_0 = sin(declination);
        const double t_1 = sin(latitude);
        const double t_2 = cos(hour);
        const double t_3 = cos(latitude);
        const double t_4 = cos(declination);
        const double t_5 = t_3*t_4;
        const double t_6 = t_0*t_3;
        out_[0][at] = t_0*t_1 + t_2*t_5;
        out_[1][at] = -t_1*t_2*t_4 + t_6;
        out_[2][at] = t_1*t_4 - t_2*t_6;
        out_[3][at] = -t_5*sin(hour);
    }
}
