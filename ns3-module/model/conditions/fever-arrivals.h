#pragma once

#include "ns3/fever-time.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace ns3::fever
{

/// Clients' transactions, which arrive evenly: the first at 1/rate, the second at 2/rate.
struct Arrivals
{
    double rate = 0; ///< Transactions a second.
    // If they travel in batches: how often the batches are sealed, and how long they then take to
    // reach everyone.
    Duration batchPeriod{};
    Duration batchSpread{};

    /// How many have arrived by `time`.
    Int128 By(GlobalTime time) const
    {
        // Multiplying first keeps whole rates exact.
        return static_cast<Int128>(rate * static_cast<long double>(time.ns) / 1e9L);
    }

    /// How many of those a leader can put in a block.
    Int128 ReadyBy(GlobalTime time) const
    {
        if (batchPeriod == Duration{})
        {
            return By(time);
        }
        const Int128 sealed = std::max(time.SinceZero() - batchSpread, Duration{}) / batchPeriod;
        return By(GlobalTime::At(sealed * batchPeriod));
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

/**
 * Transactions that travel apart from the blocks. Each of n nodes gets an equal share of them, and
 * seals a batch when that has `size` bytes or is `delay` old.
 */
struct Batching
{
    uint64_t size = 500'000;
    Duration delay = Duration::Millis(100);
    Duration spread;

    /// The transactions in one batch, to the nearest whole number, and at least one.
    uint32_t TxsInBatch(double rate, uint32_t n, uint64_t txSize) const
    {
        const double inTime = std::round(rate / n * delay.InSeconds());
        return static_cast<uint32_t>(std::clamp(std::min(inTime, TxsThatFill(txSize)), 1.0, 1e9));
    }

    Arrivals ArrivalsAt(double rate, uint32_t n, uint64_t txSize) const
    {
        const double nanosToFill = TxsThatFill(txSize) * n * 1e9 / rate;
        return {rate,
                nanosToFill < static_cast<double>(delay.ns)
                    ? Duration::Nanos(static_cast<Int128>(std::ceil(nanosToFill)))
                    : delay,
                spread};
    }

  private:
    double TxsThatFill(uint64_t txSize) const
    {
        return std::ceil(static_cast<double>(size) / static_cast<double>(txSize));
    }
};

/// What Environment::TransactionsArrived() answers. With no `arrivals`, there are always enough.
inline uint64_t
TransactionsBy(const std::optional<Arrivals>& arrivals, GlobalTime time)
{
    constexpr Int128 ENDLESS = Int128{1} << 63;
    return static_cast<uint64_t>(arrivals ? std::min(arrivals->ReadyBy(time), ENDLESS) : ENDLESS);
}

} // namespace ns3::fever
