/** The proxy settings that curl, git and npm read too. */
import { BlockList, isIP } from 'node:net';

type Environment = Record<string, string | undefined>;

const LOOPBACK = ['localhost', '127.0.0.0/8', '::1'];

/** `entry` is a host, which stands for its subdomains too, or an address or a range of them, with a port or not. */
function covers(entry: string, host: string, port: string): boolean {
  const [, bracketed, plain, onlyPort] = /^(?:\[(.+)\]|([^:]+))(?::(\d+))?$/.exec(entry) ?? [];
  if (onlyPort !== undefined && onlyPort !== port) return false;
  const [name = '', bits] = (bracketed ?? plain ?? entry).split('/');
  if (!isIP(name)) return name === '*' || `.${host}`.endsWith(`.${name.replace(/^\*?\./, '')}`);
  const family = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');
  const most = family(name) === 'ipv4' ? 32 : 128;
  const range = new BlockList();
  range.addSubnet(name, /^\d+$/.test(bits ?? '') ? Math.min(Number(bits), most) : most, family(name));
  return isIP(host) !== 0 && range.check(host, family(host));
}

/** The URL of the proxy for a request, if it takes one. */
export function proxyFor({ protocol, hostname, port }: URL, environment: Environment): string | undefined {
  const setting = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const isSecure = protocol === 'https:';
  const proxy = setting(isSecure ? 'https_proxy' : 'http_proxy');
  const host = hostname.replace(/^\[|\]$|\.$/g, '');
  const direct = [
    ...LOOPBACK,
    ...(setting('no_proxy')
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? []),
  ];
  if (!proxy || direct.some((entry) => covers(entry, host, port || (isSecure ? '443' : '80')))) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}

export async function fetchByProxy(
  url: string,
  request: { headers: Record<string, string>; redirect: 'manual'; signal: AbortSignal },
  proxy: string,
): Promise<Response> {
  const { fetch, ProxyAgent } = await import('undici');
  // Many proxies allow tunnels to port 443 alone.
  const dispatcher = new ProxyAgent({ uri: proxy, proxyTunnel: false });
  try {
    return await fetch(url, { ...request, dispatcher });
  } finally {
    // It closes once the body has been read.
    dispatcher.close().catch(() => undefined);
  }
}
