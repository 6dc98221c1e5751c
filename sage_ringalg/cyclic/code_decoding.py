r"""
The encoders and decoders of a code
"""

from sage.coding.abstract_code import AbstractCode
from sage.coding.decoder import Decoder
from sage.coding.encoder import Encoder

from sage_ringalg.support.types import Mixin, Opaque, Table


class DecodingMethods(Mixin):
    r"""
    The methods of a :class:`~sage_ringalg.ZmodLinearCode` that choose an encoder or a decoder.

    EXAMPLES::

        sage: from sage_ringalg import octacode
        sage: octacode().decode_to_message([0] * 7 + [1])
        (0, 0, 0, 0)
    """

    def encoder(self, encoder_name: str | None = None, *args: Opaque, **kwargs: Opaque) -> Encoder:
        r"""
        Return the encoder ``"GeneratorMatrix"``, or over a field any of Sage's encoders for linear codes.

        INPUT:

        - ``encoder_name`` -- its name; the other arguments go to the encoder

        OUTPUT: an encoder

        EXAMPLES::

            sage: from sage_ringalg import ZmodLinearCode
            sage: ZmodLinearCode([[1, 1, 0], [0, 1, 1]], GF(2)).encoder("Systematic").generator_matrix()
            [1 0 1]
            [0 1 1]

        .. SEEALSO:: :meth:`decoder`
        """
        if self._ring.is_field() and encoder_name == "Systematic":
            return self._forward("encoder", encoder_name, *args, **kwargs)
        return AbstractCode.encoder(self, encoder_name, *args, **kwargs)

    def decoder(self, decoder_name: str | None = None, *args: Opaque, **kwargs: Opaque) -> Decoder:
        r"""
        Return the decoder ``"Lifting"`` or ``"LeeSyndrome"``, or over a field any of Sage's decoders for linear codes.

        The default is the first, except for a code over `\ZZ/4` with at most `2^{16}` syndromes
        for which the second corrects all that the first does.

        INPUT:

        - ``decoder_name`` -- its name; the other arguments go to the decoder

        OUTPUT: a decoder

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().decoder().decoding_radius("lee"), octacode().decoder("Lifting").decoding_radius("lee")
            (2, 1)

        .. SEEALSO:: :meth:`decode_to_message`
        """
        self._require_finite("decoding")
        small = self._ring.q == 4 and self.rank() and 4 ** self.length() <= 2**16 * self.cardinality()
        if decoder_name is None and small and not (args or kwargs):
            lee, hamming = ((self.minimum_distance(metric) - 1) // 2 for metric in ("lee", "hamming"))
            decoder_name = "LeeSyndrome" if lee >= 2 * hamming else None
        name = decoder_name or "Lifting"
        if name not in self._registered_decoders:
            if self._ring.is_field() and name in self._stock.decoders_available():
                return self._forward("decoder", name, *args, **kwargs)
            raise ValueError(f"there is no decoder {decoder_name!r}; the decoders are {self.decoders_available()}")
        if args or kwargs:  # Sage's decoders cannot be hashed, so these are no key
            return self._registered_decoders[name](self, *args, **kwargs)
        if name not in self._decoders:
            self._decoders[name] = self._registered_decoders[name](self)
        return self._decoders[name]

    def decode_to_message(self, word: Table, decoder_name: str | None = None, *args: Opaque, **kwargs: Opaque) -> Table:
        r"""
        Correct ``word`` and return its message.

        INPUT:

        - ``word`` -- a received word
        - ``decoder_name`` -- the name of a :meth:`decoder`; the other arguments go to it

        OUTPUT: the message, as a vector, or as an array if ``word`` is one

        EXAMPLES::

            sage: from sage_ringalg import octacode
            sage: octacode().decode_to_message([3, 1, 2, 1, 0, 0, 1, 0])
            (1, 0, 0, 0)
        """
        return self.unencode(self.decode_to_code(word, decoder_name, *args, **kwargs))
