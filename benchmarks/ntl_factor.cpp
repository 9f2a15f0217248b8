// Times NTL's CanZass. Input: p, the modulus of the field, and the polynomial, in NTL's notation.
#include <NTL/GF2EXFactoring.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>
#include <NTL/lzz_pEXFactoring.h>
#include <NTL/lzz_pXFactoring.h>

#include <iostream>

using namespace NTL;

template <class Polynomial> void report() {
    Polynomial f;
    Vec<Pair<Polynomial, long>> factors;
    std::cin >> f;
    double start = GetTime();
    CanZass(factors, f);
    std::cout << GetTime() - start << " " << factors.length() << "\n";
}

template <class OverPrime, class Field, class OverField> void over_field() {
    OverPrime modulus;
    std::cin >> modulus;
    if (deg(modulus) == 1) return report<OverPrime>();
    Field::init(modulus);
    report<OverField>();
}

int main() {
    ZZ p;
    std::cin >> p;
    if (p == 2) {
        over_field<GF2X, GF2E, GF2EX>();
    } else if (p < NTL_SP_BOUND) {
        zz_p::init(conv<long>(p));
        over_field<zz_pX, zz_pE, zz_pEX>();
    } else {
        ZZ_p::init(p);
        over_field<ZZ_pX, ZZ_pE, ZZ_pEX>();
    }
}
