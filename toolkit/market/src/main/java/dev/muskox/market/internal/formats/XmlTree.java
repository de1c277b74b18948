package dev.muskox.market.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.muskox.core.MuskoxException;
import dev.muskox.core.internal.work.Cancellation;
import java.io.StringReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** XML as JSON's tree: attributes and children are fields, and an element that repeats anywhere is a list everywhere. */
final class XmlTree {
    private static final int DEEPEST = 64;

    private XmlTree() {}

    /** Takes UTF-8, whatever the document declares. Entities are off. */
    static XMLStreamReader reader(byte[] text) throws XMLStreamException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        return factory.createXMLStreamReader(new StringReader(new String(text, UTF_8).stripLeading()));
    }

    static MuskoxException invalid(String source, XMLStreamException cause) {
        return new MuskoxException(
                source
                        + (cause.getLocation() == null
                                ? ""
                                : ", line " + cause.getLocation().getLineNumber())
                        + " is not valid XML. It may be cut short.",
                cause);
    }

    static JsonNode parse(String source, byte[] text) {
        Deque<ObjectNode> open = new ArrayDeque<>(List.of(JsonNodeFactory.instance.objectNode()));
        Set<String> repeated = new HashSet<>();
        var content = new StringBuilder();
        try {
            for (XMLStreamReader xml = reader(text); xml.hasNext(); ) {
                switch (xml.next()) {
                    case XMLStreamConstants.DTD ->
                        throw new MuskoxException(source + " has a DOCTYPE, which is not read. Save the table as CSV.");
                    case XMLStreamConstants.START_ELEMENT -> {
                        Cancellation.check();
                        open.push(JsonNodeFactory.instance.objectNode());
                        if (open.size() > DEEPEST) {
                            throw new MuskoxException(
                                    source + " is past the limit of " + DEEPEST + " levels of nesting.");
                        }
                        for (int i = 0; i < xml.getAttributeCount(); i++) {
                            if (xml.getAttributeNamespace(i) == null) {
                                open.element().put(xml.getAttributeLocalName(i), xml.getAttributeValue(i));
                            }
                        }
                        content.setLength(0);
                    }
                    case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> content.append(xml.getText());
                    case XMLStreamConstants.END_ELEMENT -> {
                        close(open, xml.getLocalName(), content.toString().strip(), repeated);
                        content.setLength(0);
                    }
                    default -> {}
                }
            }
        } catch (XMLStreamException e) {
            throw invalid(source, e);
        }
        return withLists(open.element(), repeated);
    }

    private static void close(Deque<ObjectNode> open, String name, String text, Set<String> repeated) {
        ObjectNode fields = open.pop();
        JsonNode element = fields.isEmpty() ? fields.textNode(text) : text.isEmpty() ? fields : fields.put(name, text);
        ArrayNode siblings = open.element().get(name) instanceof ArrayNode earlier
                ? earlier
                : open.element().putArray(name);
        if (siblings.add(element).size() > 1) {
            repeated.add(name);
        }
    }

    private static JsonNode withLists(JsonNode node, Set<String> repeated) {
        node.forEach(child -> withLists(child, repeated));
        node.propertyStream()
                .filter(field -> field.getValue().isArray() && !repeated.contains(field.getKey()))
                .forEach(field -> field.setValue(field.getValue().get(0)));
        return node;
    }
}
