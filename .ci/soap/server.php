<?php
// PHP's SoapServer, for the WSDL that the query names.

class Shop
{
    public function __construct(private bool $isWrapped) {}

    public function __call(string $name, array $arguments)
    {
        $value = $this->isWrapped ? $arguments[0]->in : $arguments[0];
        $result = match ($name) {
            'count' => $_SESSION['count'] = ($_SESSION['count'] ?? 0) + $value,
            'refuse' => throw new SoapFault('Server', 'Sold out', null, $value, 'Refused'),
            // One object twice makes PHP write a reference.
            'twice' => [$value, $value],
            'tally' => ['sum' => array_sum($value), 'keys' => implode(',', array_keys($value))],
            default => $value,
        };
        return $this->isWrapped ? ['out' => $result] : $result;
    }
}

session_start();
$server = new SoapServer($_GET['wsdl'], ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->setObject(new Shop($_GET['style'] === 'document'));
$server->handle();
