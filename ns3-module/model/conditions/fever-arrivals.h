#pragma once

#include "ns3/fever-time.h"

#include <algorithm>
#include <optional>

namespace ns3::fever
{

/// Clients' transactions, which arrive evenly: the first at 1/rate, the second at 2/rate.
struct Arrivals
{
    double rate = 0; ///< Transactions a second.

    /// How many have arrived by `time`.
    Int128 By(GlobalTime time) const
    {
        // Multiplying first keeps whole rates exact.
        return static_cast<Int128>(rate * static_cast<long double>(time.ns) / 1e9L);
    }

    /// The nanoseconds from one to the next. The rate must be above 0.
    long double Spacing() const
    {
        return 1e9L / rate;
    }

    /// When the one with this number arrives, counting from 0. The rate must be above 0.
    GlobalTime TimeOf(Int128 number) const
    {
        const long double nanos = static_cast<long double>(number + 1) * 1e9L / rate;
        return GlobalTime::At(Duration::Nanos(static_cast<Int128>(nanos + 0.5L)));
    }
};

/// What Environment::TransactionsArrived() answers. With no `arrivals`, there are always enough.
inline uint64_t
TransactionsBy(const std::optional<Arrivals>& arrivals, GlobalTime time)
{
    constexpr Int128 ENDLESS = Int128{1} << 63;
    return static_cast<uint64_t>(arrivals ? std::min(arrivals->By(time), ENDLESS) : ENDLESS);
}

} // namespace ns3::fever
