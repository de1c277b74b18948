package dev.muskox.market.internal.fetch;

import dev.muskox.core.internal.text.Text;
import dev.muskox.market.MarketData;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.read.Contents;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** A source of market data, which knows how to split a request into downloads. */
public interface Service extends Endpoint {
    /** The subject, such as "prices", is what is reported as not published if none of its jobs brings a value. */
    record Job(String subject, Supplier<Contents> download) {}

    Set<MarketData> offers(BiddingZone zone);

    List<Job> jobs(Downloader downloader, BiddingZone zone, Set<MarketData> kinds, Window days);

    /** The most requests at one time. */
    int connections();

    static String subject(MarketData kind) {
        return Text.lower(kind.name()).replace('_', ' ');
    }
}
