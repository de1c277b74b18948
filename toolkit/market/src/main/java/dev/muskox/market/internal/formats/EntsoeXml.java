package dev.muskox.market.internal.formats;

import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.text.Text;
import dev.muskox.core.internal.work.Cancellation;
import dev.muskox.market.Series;
import dev.muskox.market.internal.layout.Meaning;
import dev.muskox.market.internal.names.BiddingZone;
import dev.muskox.market.internal.names.GenerationType;
import dev.muskox.market.internal.names.Names;
import dev.muskox.market.internal.read.Auctions;
import dev.muskox.market.internal.read.Contents;
import dev.muskox.market.internal.read.Limits;
import dev.muskox.market.internal.read.Quantity;
import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** ENTSO-E's market documents: time series, each with periods, each with numbered points. Entities are off. */
public final class EntsoeXml {
    private final String source;
    /** The latest text of each element, by name. A series' own elements are forgotten when the next begins. */
    private final Map<String, String> document = new HashMap<>();

    private final Map<String, String> fields = new HashMap<>();
    private final List<Contents.Reading> readings = new ArrayList<>();
    private final List<String> reasons = new ArrayList<>();
    private EntsoePeriod period = new EntsoePeriod();
    private boolean inSeries;
    private boolean acknowledgement;
    private int seriesCount;
    private long values;

    private EntsoeXml(String source) {
        this.source = source;
    }

    /** Takes UTF-8, whatever the document declares. */
    public static EntsoeXml parse(String source, byte[] text) {

        var parsed = new EntsoeXml(source);
        try {
            parsed.read(XmlTree.reader(text));
        } catch (XMLStreamException e) {
            throw XmlTree.invalid(source, e);
        }
        return parsed;
    }

    /** The service's reason, if this is a refusal and not data. */
    public Optional<String> refusal() {
        return acknowledgement ? Optional.of(Text.printable(String.join(" ", reasons))) : Optional.empty();
    }

    public int seriesCount() {
        return seriesCount;
    }

    public Contents contents() {
        return Contents.of(source, Auctions.coupledOnly(Auctions.withUnnumberedExaa(readings)));
    }

    public Contents contentsOrFail() {
        if (readings.isEmpty()) {
            throw new MuskoxException(source
                    + refusal()
                            .map(reason -> " is ENTSO-E's refusal, not data: " + reason)
                            .orElse(" holds no day-ahead prices, load, generation or flows."));
        }
        return contents();
    }

    private void read(XMLStreamReader xml) throws XMLStreamException {
        var text = new StringBuilder();
        for (boolean root = true; xml.hasNext(); ) {
            switch (xml.next()) {
                case XMLStreamConstants.DTD ->
                    throw new MuskoxException(
                            source + " has a DOCTYPE, which ENTSO-E's documents never have. It may be a web page.");
                case XMLStreamConstants.START_ELEMENT -> {
                    open(xml.getLocalName(), root);
                    root = false;
                    text.setLength(0);
                }
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA ->
                    text.append(xml.getTextCharacters(), xml.getTextStart(), xml.getTextLength());
                case XMLStreamConstants.END_ELEMENT -> {
                    try {
                        close(xml.getLocalName(), text.toString().strip());
                    } catch (IllegalArgumentException | DateTimeException e) {
                        throw new MuskoxException(
                                source + ", line " + xml.getLocation().getLineNumber() + ": "
                                        + Text.printable(String.valueOf(e.getMessage())) + ".",
                                e);
                    }
                }
                default -> {}
            }
        }
    }

    private void open(String name, boolean root) {
        if (root && !name.endsWith("_MarketDocument")) {
            throw new MuskoxException(
                    source + " is XML, but not an ENTSO-E market document: it starts with " + Text.quote(name) + ".");
        }
        acknowledgement |= root && name.startsWith("Acknowledgement");
        if (name.equals("TimeSeries")) {
            Cancellation.check();
            inSeries = true;
            seriesCount++;
            fields.clear();
        } else if (name.equals("Period")) {
            period = new EntsoePeriod();
        }
    }

    private void close(String name, String text) {
        switch (name) {
            case "TimeSeries" -> inSeries = false;
            case "Point" ->
                period.add(
                        Objects.requireNonNullElse(fields.remove("position"), ""),
                        Objects.requireNonNullElse(fields.remove("quantity"), ""));
            case "price.amount" -> fields.put("quantity", text);
            case "text" -> reasons.add(text);
            case "Period" ->
                meaning().ifPresent(meaning -> {
                    Series series = period.series(
                            field("start"),
                            field("end"),
                            field("resolution"),
                            field("curveType").equals("A03"));
                    values += series.size();
                    Limits.requireCells(source, 5 * values, 1);
                    readings.add(meaning.reading(series));
                });
            default -> (inSeries ? fields : document).put(name, text);
        }
    }

    /** Empty for intraday auctions, which share the prices' document type. */
    private Optional<Meaning> meaning() {
        String type = document.getOrDefault("type", "");
        String process = document.getOrDefault("process.processType", "");
        String unit = switch (field("quantity_Measure_Unit.name")) {
            case "MWH" -> "mwh";
            case "KWT" -> "kw";
            default -> "mw";
        };
        boolean consumption = fields.containsKey("outBiddingZone_Domain.mRID");
        Supplier<BiddingZone> zone =
                () -> zone(consumption ? "outBiddingZone_Domain.mRID" : "inBiddingZone_Domain.mRID");
        GenerationType plant = GenerationType.find(type.equals("A71") ? "total" : field("psrType"))
                .orElseGet(() -> new GenerationType(Names.slug(field("psrType")), ""));
        return switch (type) {
            case "A44" ->
                Optional.of(new Meaning(Quantity.named(priceName()).in(zone("in_Domain.mRID")), 1, false, false))
                        .filter(_ -> field("contract_MarketAgreement.type").matches("A01|"));
            case "A11" ->
                Optional.of(Meaning.power(Quantity.flow(zone("out_Domain.mRID"), zone("in_Domain.mRID")), unit));
            case "A65", "A75", "A74", "A69", "A71" ->
                Optional.of(Meaning.power(
                        Quantity.named(powerName(type, process, plant, consumption))
                                .in(zone.get()),
                        unit));
            default ->
                throw new IllegalArgumentException(
                        "the document type " + Text.quote(type)
                                + " is not one that Muskox reads: A44 prices, A65 load, A75 generation, A69 and A71 its forecasts, A11 flows");
        };
    }

    private static String powerName(String type, String process, GenerationType plant, boolean consumption) {
        return switch (type + " " + process) {
            case "A65 A16" -> "load_actual_mw";
            case "A65 A01" -> "load_forecast_mw";
            case "A75 A16", "A74 A16" -> consumption ? plant.consumption() : plant.actual();
            case "A69 A01", "A71 A01" ->
                consumption ? "gen_forecast_" + plant.slug() + "_consumption_mw" : plant.forecast();
            case "A69 A40" -> "gen_intraday_" + plant.slug() + "_mw";
            case "A69 A18" -> "gen_current_" + plant.slug() + "_mw";
            default ->
                throw new IllegalArgumentException("the process type " + Text.quote(process) + " of " + type
                        + " is neither actual nor day-ahead data");
        };
    }

    private String priceName() {
        String sequence = field("classificationSequence_AttributeInstanceComponent.position");
        return Auctions.priceName(
                sequence.isEmpty() ? 0 : Integer.parseInt(sequence),
                field("currency_Unit.name").isEmpty() ? "eur" : Names.slug(field("currency_Unit.name")));
    }

    private BiddingZone zone(String element) {
        if (field(element).isEmpty()) {
            throw new IllegalArgumentException("the time series has no " + element);
        }
        return BiddingZone.findOrMake(field(element));
    }

    private String field(String name) {
        return fields.getOrDefault(name, "");
    }
}
