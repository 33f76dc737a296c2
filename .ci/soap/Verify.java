import java.io.ByteArrayInputStream;
import java.io.File;
import java.security.cert.CertificateFactory;
import java.util.Base64;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.parsers.DocumentBuilderFactory;
import org.w3c.dom.Element;

/** Prints, for each envelope, whether the JDK accepts its signature, and the elements which that covers. */
public class Verify {
  static final String UTILITY = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd";

  public static void main(String[] files) throws Exception {
    for (String file : files) {
      var document = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().parse(new File(file));
      var elements = document.getElementsByTagName("*");
      for (int i = 0; i < elements.getLength(); i++) {
        var element = (Element) elements.item(i);
        if (element.hasAttributeNS(UTILITY, "Id")) element.setIdAttributeNS(UTILITY, "Id", true);
      }
      var token = document.getElementsByTagNameNS("*", "BinarySecurityToken").item(0).getTextContent();
      var bytes = new ByteArrayInputStream(Base64.getDecoder().decode(token));
      var key = CertificateFactory.getInstance("X.509").generateCertificate(bytes).getPublicKey();
      var context = new DOMValidateContext(key, document.getElementsByTagNameNS(XMLSignature.XMLNS, "Signature").item(0));
      var signature = XMLSignatureFactory.getInstance().unmarshalXMLSignature(context);
      System.out.print(signature.validate(context));
      for (var reference : signature.getSignedInfo().getReferences())
        System.out.print(" " + document.getElementById(reference.getURI().substring(1)).getLocalName());
      System.out.println();
    }
  }
}
