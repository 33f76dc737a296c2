/** Reads the ports that get a client, and says what is left out. */
import { remember, unique } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import type { XmlNode } from '../../load/xml-file.js';
import { addressingOf, referenceParametersOf } from './addressing.js';
import type { Definitions } from './definitions.js';
import { Flaws } from './flaws.js';
import type { Messages } from './messages.js';
import { payloadsOf, type Operation, type Payload, type Port, type SoapBinding } from './model.js';
import { attributeOf, documentationOf, nameOf, wsdlChildren } from './nodes.js';
import { obstacleOf, OperationReader, soapChildren, sourceOf, usesEncoding, versionOf } from './operations.js';
import { asksForMtom, assertionsOf, signingOf } from './policy.js';

export class ServiceReader {
  /** What the selected operations send and receive, including those that no client offers. */
  readonly payloads: Payload[] = [];
  private readonly flaws = new Flaws();
  private readonly definitions: Definitions;
  private readonly operations: OperationReader;
  /** The names of the operations that are wanted, where not all are. */
  private readonly selection: ReadonlySet<string> | undefined;
  private readonly diagnostics: Diagnostics;

  constructor(
    definitions: Definitions,
    messages: Messages,
    selection: ReadonlySet<string> | undefined,
    diagnostics: Diagnostics,
  ) {
    this.definitions = definitions;
    this.operations = new OperationReader(definitions, messages, this.flaws);
    this.selection = selection;
    this.diagnostics = diagnostics;
  }

  readPorts(): Port[] {
    const { definitions, flaws } = this;
    const offers = definitions
      .all('service')
      .flatMap((service) =>
        wsdlChildren(service, 'port').flatMap((port) =>
          flaws.guard(`the port "${nameOf(port)}"`, () => [
            { service, port, target: definitions.find('binding', port, 'binding') },
          ]),
        ),
      );
    // Where both kinds want one name, the literal binding gets it.
    const bindings = definitions.all('binding').sort((a, b) => Number(usesEncoding(a)) - Number(usesEncoding(b)));
    const ports = bindings.flatMap((node) =>
      flaws
        .guard(`the binding "${nameOf(node)}"`, () => this.readBinding(node))
        .flatMap((binding) => {
          const own = offers.filter(({ target }) => target === node);
          if (own.length === 0) return [this.readPort(binding, node, node, undefined)];
          return own.map(({ port, service }) => this.readPort(binding, node, port, service));
        }),
    );
    flaws.report(this.diagnostics, ports.length > 0);
    return ports;
  }

  private readPort(binding: SoapBinding, bindingNode: XmlNode, node: XmlNode, service: XmlNode | undefined): Port {
    const address = attributeOf(soapChildren(node, 'address')[0], 'location') ?? '';
    const assertions = assertionsOf([node, bindingNode], this.definitions.visibleFrom(node));
    const signing = signingOf(assertions);
    if (signing !== undefined) {
      const message = `The policy of "${binding.name}" demands signed messages, and a client does not sign by itself`;
      this.diagnostics.warning(signing, message, 'Sign them in onRequest: see "Signing" in docs/soap.md.');
    }
    return {
      name: nameOf(node),
      service: service && nameOf(service),
      documentation: documentationOf(...(service ? [service] : []), node, bindingNode),
      // Many a WSDL holds only a placeholder.
      endpoint: /^https?:\/\//i.test(address) && URL.canParse(address) ? address : undefined,
      addressing: addressingOf(assertions),
      referenceParameters: referenceParametersOf(node),
      mtom: asksForMtom(assertions),
      binding,
      at: node,
    };
  }

  /** The binding, unless it leaves nothing to call. */
  private readBinding(binding: XmlNode): SoapBinding[] {
    const portType = this.definitions.find('portType', binding, 'type');
    const leftOut = new Map<string, string[]>();
    const operations = wsdlChildren(binding, 'operation')
      .filter((node) => this.selection?.has(nameOf(node)) ?? true)
      .flatMap((node) =>
        this.flaws.guard(`the operation "${nameOf(node)}"`, (): Operation[] => {
          const source = sourceOf(node, binding, portType);
          const obstacle = obstacleOf(source);
          if (obstacle === undefined) return [this.operations.read(source)];
          remember(leftOut, obstacle, () => []).push(nameOf(node));
          if (this.selection) this.payloads.push(...this.operations.payloadsOf(source));
          return [];
        }),
      );
    for (const [obstacle, names] of leftOut) {
      this.diagnostics.warning(
        binding,
        `The binding "${nameOf(binding)}" uses ${obstacle}, so no client is generated for: ${unique(names).join(', ')}`,
        'Their types are generated all the same. Clients need SOAP over HTTP.',
      );
    }
    if (operations.length === 0) return [];
    this.payloads.push(...operations.flatMap(payloadsOf));
    return [
      {
        name: nameOf(binding),
        portType: { name: nameOf(portType), documentation: documentationOf(portType), at: portType },
        version: versionOf(soapChildren(binding, 'binding')[0]!)!,
        operations,
      },
    ];
  }
}
