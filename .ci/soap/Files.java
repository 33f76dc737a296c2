import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import javax.activation.DataHandler;
import javax.annotation.Resource;
import javax.jws.WebService;
import javax.jws.soap.SOAPBinding.ParameterStyle;
import javax.xml.bind.annotation.XmlAttachmentRef;
import javax.xml.ws.Endpoint;
import javax.xml.ws.WebServiceContext;
import javax.xml.ws.handler.MessageContext;
import javax.xml.ws.soap.MTOM;
import javax.xml.ws.soap.SOAPBinding;

/** A JAX-WS service with MTOM and swaRef, in both versions of SOAP. */
@MTOM
@javax.jws.soap.SOAPBinding(parameterStyle = ParameterStyle.BARE)
@WebService(name = "Files", portName = "FilesPort", targetNamespace = "urn:files")
public class Files {
  @Resource WebServiceContext context;

  public static class Letter {
    public byte[] data;
    @XmlAttachmentRef public DataHandler enclosure;
  }

  public Letter echo(Letter letter) {
    return letter;
  }

  /** The length of the data, and the media type that it came in. */
  public String describe(Letter letter) {
    var headers = (Map<?, ?>) context.getMessageContext().get(MessageContext.HTTP_REQUEST_HEADERS);
    return letter.data.length + " " + ((List<?>) headers.get("Content-type")).get(0);
  }

  public Letter make(int length) {
    Letter letter = new Letter();
    letter.data = new byte[length];
    Arrays.fill(letter.data, (byte) 7);
    return letter;
  }

  public static void main(String[] arguments) throws IOException {
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    Endpoint.create(SOAPBinding.SOAP11HTTP_BINDING, new Files()).publish(server.createContext("/1.1"));
    Endpoint.create(SOAPBinding.SOAP12HTTP_BINDING, new Files()).publish(server.createContext("/1.2"));
    server.start();
    System.out.println("http://127.0.0.1:" + server.getAddress().getPort() + "/");
  }
}
